//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use aqir::{Backend, Basis, Order, Strategy};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{Args, CommandFactory, Parser, Subcommand};

const EXAMPLES: &str = "\
Examples:
  aqir roots \"x^5 - x - 1\" --digits 1000
  aqir roots \"(3*x - 1)^2 * (x^2 - pi)\" --range 0 inf --json
  aqir roots \"[1, 0, -2]\" --order descending --bits 100
  aqir roots \"1000 = 100*(1 - (1 + r)^-12)/r\" --range 0 1 --first
  aqir roots \"y^2 - 2*a*y + a^2\" --set \"a=root(t^5 - t - 1, 1)\"
  aqir refine \"x^2 = 2\" --interval 1 3/2 --digits 50
  aqir roots \"x^3 - 2\" --certificate proof.json && aqir check proof.json
  aqir count --file wilkinson.pol
  aqir roots --batch < polynomials.txt

Exit status: 0 for an answer, 1 if it could not be written, 2 for bad input or usage, 3 for a limit.";

/// The real roots of a polynomial, to any precision, with proof
#[derive(Parser)]
#[command(name = "aqir", version, after_help = EXAMPLES, max_term_width = 100)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
}

impl Arguments {
    /// Reads the command line, or exits with advice.
    pub(crate) fn read() -> Self {
        Self::try_parse().unwrap_or_else(|mut error| {
            let first = std::env::args_os().nth(1).unwrap_or_default();
            let lacks_command = Self::command().find_subcommand(first).is_none()
                && matches!(
                    error.kind(),
                    ErrorKind::InvalidSubcommand | ErrorKind::UnknownArgument
                );
            if lacks_command && error.get(ContextKind::SuggestedSubcommand).is_none() {
                let tip = "start with a command, as in: aqir roots \"x^2 - 2\"";
                error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
            }
            error.exit()
        })
    }
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Print every distinct real root
    #[command(after_help = EXAMPLES)]
    Roots {
        /// Only the smallest root in the range
        #[arg(long)]
        first: bool,
        /// Also write the answer to FILE with a proof, for `aqir check`
        #[arg(long, value_name = "FILE", conflicts_with = "batch")]
        certificate: Option<PathBuf>,
        #[command(flatten)]
        problem: Problem,
    },
    /// Print the one root in each given interval, in ascending order
    #[command(after_help = EXAMPLES, mut_arg("range", |range| range.hide(true)))]
    Refine {
        /// A closed interval that holds exactly one root; may be repeated
        #[arg(long, required = true, num_args = 2, value_names = ["LO", "HI"], allow_hyphen_values = true, conflicts_with = "range")]
        interval: Vec<String>,
        #[command(flatten)]
        problem: Problem,
    },
    /// Print how many distinct real roots there are
    #[command(after_help = EXAMPLES)]
    Count(Problem),
    /// Check a certificate, and print what it proves
    #[command(
        after_help = "Exit status: 0 if it is valid, 2 if it is no certificate, 3 for a limit, 4 if its proof fails."
    )]
    Check {
        /// The certificate, or - for standard input
        file: PathBuf,
        /// The most work, at one to three billion steps a second [default: 20000000000]
        #[arg(long, value_name = "N", value_parser = at_least_one)]
        max_steps: Option<u64>,
    },
    /// List the backends in this build
    Backends,
    /// Print a script that completes this command in a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub(crate) struct Problem {
    /// An expression or an equation; without it, read --file or standard input
    #[arg(value_name = "POLY", allow_hyphen_values = true, value_parser = not_an_option, conflicts_with_all = ["file", "batch"])]
    pub(crate) polynomial: Option<String>,
    /// Read the polynomial from a file, whatever its format
    #[arg(long, value_name = "F")]
    pub(crate) file: Option<PathBuf>,
    /// The order of a bare list of coefficients
    #[arg(long, value_parser = named(ORDERS))]
    pub(crate) order: Option<Order>,
    /// Read a bare list as the weights of a series, ascending unless --order says otherwise
    #[arg(long, value_name = "NAME", value_parser = named(BASES))]
    pub(crate) basis: Option<Basis>,
    /// The interval that is mapped onto the basis's own
    #[arg(long, requires = "basis", num_args = 2, value_names = ["LO", "HI"], allow_hyphen_values = true, action = clap::ArgAction::Set)]
    pub(crate) domain: Option<Vec<String>>,
    /// Name a constant; may be repeated, and a value may use the names before it
    #[arg(long, value_name = "NAME=VALUE", value_parser = assignment)]
    pub(crate) set: Vec<(String, String)>,
    /// Significant digits, rounded to nearest
    #[arg(long, value_name = "N", default_value_t = 20, value_parser = at_least_one, allow_negative_numbers = true)]
    pub(crate) digits: u64,
    /// Instead of digits: intervals no wider than 2^-L
    #[arg(long, value_name = "L", conflicts_with = "digits", allow_negative_numbers = true)]
    pub(crate) bits: Option<i64>,
    /// Only roots in this closed interval; ends such as -10, 1/3, pi/2 or inf
    #[arg(long, num_args = 2, value_names = ["LO", "HI"], allow_hyphen_values = true, action = clap::ArgAction::Set)]
    pub(crate) range: Option<Vec<String>>,
    /// The interval arithmetic to work in
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = named(Backend::ALL.iter().map(|&b| (b.name(), b))))]
    pub(crate) backend: Backend,
    /// How to refine
    #[arg(long, value_name = "NAME", default_value = "tuned", value_parser = named(STRATEGIES))]
    pub(crate) strategy: Strategy,
    /// How many threads to use [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub(crate) threads: Option<u16>,
    /// Print one JSON object, with exact intervals
    #[arg(long)]
    pub(crate) json: bool,
    /// Read one polynomial a line, and print one JSON object a line
    #[arg(long)]
    pub(crate) batch: bool,
    /// Print each step on standard error
    #[arg(long)]
    pub(crate) trace: bool,
    /// The most working precision
    #[arg(long, value_name = "B", value_parser = clap::value_parser!(i64).range(1..=1 << 32))]
    pub(crate) max_bits: Option<i64>,
    /// The most time for each polynomial
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub(crate) timeout: Option<Duration>,
    /// Where to write a certificate. Only `roots` has the option.
    #[arg(skip)]
    pub(crate) certificate: Option<PathBuf>,
}

const ORDERS: [(&str, Order); 2] =
    [("ascending", Order::Ascending), ("descending", Order::Descending)];

const BASES: [(&str, Basis); 8] = [
    ("power", Basis::Power),
    ("chebyshev", Basis::ChebyshevT),
    ("chebyshev-u", Basis::ChebyshevU),
    ("legendre", Basis::Legendre),
    ("hermite", Basis::Hermite),
    ("hermite-e", Basis::HermiteE),
    ("laguerre", Basis::Laguerre),
    ("bernstein", Basis::Bernstein),
];

const STRATEGIES: [(&str, Strategy); 3] =
    [("tuned", Strategy::Tuned), ("paper", Strategy::Paper), ("multipoint", Strategy::Multipoint)];

fn named<T: Copy + Send + Sync + 'static>(
    choices: impl IntoIterator<Item = (&'static str, T)>,
) -> impl TypedValueParser<Value = T> {
    let (names, values): (Vec<_>, Vec<_>) = choices.into_iter().unzip();
    PossibleValuesParser::new(names.clone()).try_map(move |name| {
        names.iter().position(|known| *known == name).map(|i| values[i]).ok_or("unknown name")
    })
}

/// A polynomial may start with a minus, but `--digts`, `-v` and `-d=9` are mistyped options.
fn not_an_option(text: &str) -> Result<String, &'static str> {
    let flag = text.strip_prefix('-').and_then(|rest| rest.split('=').next()).unwrap_or_default();
    let is_flag = flag.starts_with(|c: char| c.is_ascii_alphabetic())
        && flag.chars().all(|c| c.is_ascii_alphanumeric())
        && !matches!(flag.trim_end_matches(|c: char| c.is_ascii_digit()), "x" | "y" | "z" | "X");
    let is_after_options = || std::env::args_os().skip_while(|a| a != "--").any(|a| a == text);
    if text.starts_with("--") {
        Err("there is no such option")
    } else if is_flag && !is_after_options() {
        Err("there is no such option; if this is a polynomial, put `--` before it")
    } else {
        Ok(text.into())
    }
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("give a name and a value, as in a=sqrt(2)")?;
    Ok((name.trim().into(), value.into()))
}

fn at_least_one(text: &str) -> Result<u64, &'static str> {
    text.parse().ok().filter(|&count| count > 0).ok_or("give a whole number, at least 1")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text
        .parse()
        .ok()
        .filter(|&seconds: &f64| seconds >= 0.0)
        .map(|seconds| Duration::from_secs_f64(seconds.min(1e10)));
    seconds.ok_or("give a number of seconds, such as 2.5")
}
