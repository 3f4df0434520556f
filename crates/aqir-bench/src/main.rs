//! Benchmarks that look inside aqir. The race against its peers is `scripts/peers.py`.

mod experiments;
mod families;
mod floats;
mod kernels;
mod measure;
mod solves;

use clap::Parser;
use families::Result;

/// Each command prints a Markdown table. Cases are those of `scripts/families.py --list`.
#[derive(Parser)]
enum Command {
    /// Long products against dashu's; AQIR_NO_IFMA=1 and AQIR_PORTABLE=1 time the other kernels
    Multiply,
    /// The time to refine a root, over that of one evaluation at full precision
    Evaluate { cases: Vec<String> },
    /// Whole solves on one thread and on all, and the time to print their digits
    Time { cases: Vec<String> },
    /// How the time grows with the degree, the coefficients' width and repeated factors
    Scaling,
    /// The multipoint strategy against the tuned one on each root by itself
    Multipoint {
        /// The most real roots
        #[arg(long, default_value_t = 1024)]
        roots: usize,
        /// The accuracy L
        #[arg(long, default_value_t = 64_000)]
        bits: usize,
    },
    /// `aqir::float` against poly-cool, with the share of each tier and the peers' miscounts
    Floats {
        /// A directory of public sets, in the format that docs/floats.md gives
        data: Option<std::path::PathBuf>,
    },
    /// The paper's four tables, as CSV for scripts/plots.py
    Experiments {
        /// Only the smallest sizes
        #[arg(long)]
        quick: bool,
        /// Leave out a cell once the one before it took more than this many seconds a root
        #[arg(long, default_value_t = 4.0)]
        cap: f64,
    },
}

fn main() -> Result<()> {
    match Command::parse() {
        Command::Multiply => kernels::multiply(),
        Command::Evaluate { cases } => kernels::evaluate(&cases),
        Command::Time { cases } => solves::time(&cases),
        Command::Scaling => solves::scaling(),
        Command::Multipoint { roots, bits } => solves::multipoint(roots, bits),
        Command::Floats { data } => floats::race(data.as_deref()),
        Command::Experiments { quick, cap } => experiments::run(quick, cap),
    }
}
