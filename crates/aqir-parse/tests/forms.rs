//! Random polynomials, printed in every accepted form, must read back as themselves.

mod common;

use aqir_core::{IBig, RBig};
use aqir_parse::{Batch, ErrorKind, Order, parse};
use common::{DOWN, UP, monic};

/// What the reader owes to a form.
#[derive(Clone, Copy, PartialEq)]
enum Promise {
    /// The polynomial, with or without an order.
    Told,
    /// The polynomial if the order is given, and otherwise a request for it.
    Ordered,
    /// The polynomial or a refusal.
    NeverWrong,
}
use Promise::{NeverWrong, Ordered, Told};

/// In a form, `LABEL` is a random name, `ID` a random number, and `DEGREE` and `LENGTH` are sizes.
///
/// `«item|separator»` prints the item for each coefficient in the order under test. After `«<` or
/// `«>` they ascend or descend instead. In an item, `C` is the coefficient, `S` its sign, `A` its
/// absolute value, `K` its power, `R` that power raised, and `J` the monomial without its `^`.
const FORMS: &[(Promise, &str)] = &[
    // Expressions
    (Told, "«S A*x^K| »"),
    (Told, "«(C)*t**K| + » = 0"),
    (Told, "«S A·λR| »"),
    (Told, "%ID = «S A*x^K| »"),
    (Told, "Out[ID]= «S A x^K| »"),
    (Told, "LABEL := «S A*x^K| »;"),
    (Told, "LABEL: «S A*x^K| »"),
    (Told, "f(x) = «S A*x^K| » # a remark"),
    (Told, "Poly(«S A*x**K| », x, domain='ZZ')"),
    (NeverWrong, "LABEL = «S A*x^K| »"),
    // Denominators, linear forms and root objects
    (Told, "«S A*x^K/x^9| »"),
    (Told, "«S A*x^(K-9)| » = 0"),
    (Told, "«S A/(1/t)^K| »"),
    (Told, "«S A*x^K/(101 + x^2)| »"),
    (Told, "«S \\frac{A r^{K}}{(1 + r)^{7}}| » = 0"),
    (Told, "«S A*(x^(K/1))*(x^(-9/1))| »"),
    (Told, "«S A*x^K| » + (2x + 1)^200 = (1 + 2x)^200"),
    (Told, "«S A*root(3t - 1, 1)*x^K| »"),
    (Told, "Root[2 # - 1 &, 1] («S A x^K| ») == 0"),
    (Told, "«S A*(root-obj (- (* 2 x) 1) 1)*x^K| »"),
    (Ordered, "«C*rootof(2*x - 1, 0)|, »"),
    // Other tools' notation
    (Told, "«S A*x^{K}| » = 0"),
    (Told, "$«S \\frac{A}{3} x^{K}| » = 0$"),
    (Told, "\\[ P\\left(\\theta\\right) = «+ \\left(C\\right) \\cdot \\sqrt{4}\\,\\theta^K| » \\]"),
    (Told, "«S \\dfrac{A t^{K}}{\\sqrt[3]{8}}|»"),
    (Told, "LABEL = @(x) «S A.*x.^K| »;"),
    (Told, "LABEL = lambda t: «S A*t**K| »"),
    (Told, "LABEL <- function(x) «S A*x^K| »"),
    (Told, "(%oID) «SA*x^K*%pi/%pi|»"),
    (Told, "Solve[«S A x^K| » == 0, x, Reals]"),
    (Told, "LABEL = solve(Eq(«S A*x**K| », 0), x)"),
    (Told, "Polynomial(«<S A//7*x^K| »)"),
    (Told, "«S A.0D-3*x**K| »"),
    (Told, "«S Ad0*x**K| »"),
    (Told, "«S A*K!*x^K/factorial(K)| »"),
    (Told, "«S 0x1.8p-2*A*x^K| »"),
    (Told, "y = «>S AE-05J| »\nR² = 0.ID"),
    (NeverWrong, "«>S AJ| »"),
    (NeverWrong, "y = «<S AxK| »"),
    (Told, "polyroot(c(«<C|, »))"),
    (Told, "np.roots([«>C|, »])"),
    (Told, "roots([«>C| »])"),
    (Told, "roots(Polynomial([«<C//2|, »], :t))"),
    (Ordered, "roots([«C|, »])"),
    (Ordered, "LABEL <- c(«C|,»)"),
    (Ordered, "Rational{Int64}[«C//3|, »]"),
    (Ordered, "LENGTH-element Vector{Rational{Int64}}:\n «C//1|\n »"),
    (Ordered, "1×LENGTH Matrix{Int64}:\n «C|  »"),
    (Ordered, "LENGTH×1 Array{Float64,2}:\n «C.0|\n »"),
    (Ordered, "1×LENGTH adjoint(::Vector{Int64}) with eltype Int64:\n «C|  »"),
    (Ordered, "tensor([«C.|, »])"),
    (Ordered, "torch.tensor([«C.|, »], device='cuda:0', grad_fn=<AddBackward0>)"),
    (Ordered, "  «C.0D+00|  »"),
    (Ordered, "LABEL = (/ «C.d0|, » /)"),
    (Ordered, "[1] «C| »"),
    (Ordered, "LABEL =\n\n  Columns 1 through LENGTH\n\n  «C|   »"),
    // Lists in brackets
    (Ordered, "[«C|, »]"),
    (Ordered, "[«C| »]"),
    (Ordered, "[[«C| »]]"),
    (Ordered, "[«[C.]|\n »]"),
    (Ordered, "LABEL = [«C| »];"),
    (Ordered, "LABEL = [«SA| »]'"),
    (Ordered, "LABEL = [«C|; »]; % a remark"),
    (Ordered, "LABEL = [«C*2^3| »]"),
    (Ordered, "LABEL = («C| »)"),
    (Ordered, "LABEL [«C| »]"),
    (Ordered, ">> LABEL(ID,:) = [«C| »]"),
    (Ordered, "double LABEL[] = {«C|, »};"),
    (Ordered, "np.array([«C.|, »])"),
    (Ordered, "Poly([«C|, »])"),
    (NeverWrong, "LABEL = 2*[«C| »]"),
    (NeverWrong, "LABEL = [«C| »]/ID"),
    (NeverWrong, "[«C| »] = LABEL"),
    (Told, "LABEL = poly1d([«>C|, »])"),
    (Told, "Poly([«>C|, »], x)"),
    (Told, "Polynomial([«<C.|, »], domain=[-1., 1.], window=[-1., 1.], symbol='x')"),
    (Told, "Polrev([«<C|, »])"),
    // Rows and columns
    (Ordered, "«C| »"),
    (Ordered, "«C|,»"),
    (Ordered, "«\"C\"|;»;;\r\n;;\r\n"),
    (Ordered, "LABEL: «C|, »"),
    (Ordered, "LABEL:\t«C|\t»"),
    (Ordered, "LABEL << «C|, »;"),
    (Ordered, "LABEL = «C| »"),
    (Ordered, "LABEL,«C|,»"),
    (Ordered, "Fit of May\nLABEL = «C|, »"),
    (Ordered, "LABEL =\n\n   «C|    »\n"),
    (Ordered, "LABEL\n«C|\n»"),
    (Ordered, "p = «C|\n»"),
    (Ordered, "Coefficients: «C|,\n»"),
    (Ordered, "id: ID\n«C|\n»"),
    (Ordered, "Sample id ID\n«C|\n»"),
    (Ordered, "fit_id = ID\n«C|,»"),
    (Ordered, "Degree: DEGREE\n«C|\n»"),
    (Ordered, "   1.0e+03 *\n\n   «C|   »"),
    (NeverWrong, "LABEL «C|, »"),
    (NeverWrong, "LABEL «C| »"),
    (NeverWrong, "LABEL «C|\n»"),
    (NeverWrong, "LABEL=«C|\n»"),
    (NeverWrong, "LABEL -> «C|,»"),
    (NeverWrong, "LABEL(«C|\n»"),
    (NeverWrong, "LABEL←«C|,»"),
    (NeverWrong, "LABEL(«C| »)"),
    (NeverWrong, "Coefficients «C|\n\n»"),
    (NeverWrong, "Coefficients (ascending): «<C|, »"),
    (NeverWrong, "LABEL is «C|;»"),
    (NeverWrong, "Run ID\n«C|\n»"),
    (NeverWrong, "Version: ID\n«C|\n»"),
    (NeverWrong, "n = DEGREE, «C|, »"),
    (NeverWrong, "Sample ID «C| »"),
    // Titles
    (Ordered, "«cK|,»\n«C|,»"),
    (Ordered, "id,«cK|,»\nID,«C|,»"),
    (Ordered, "«a_K|;»;note\n«C|;»;LABEL"),
    (Ordered, ",«cK|,»\nID,«C|,»"),
    (Ordered, "id «cK| »\nID «C| »"),
    (Ordered, "# id,«cK|,»\nID,«C|,»"),
    (NeverWrong, "LABEL,«cK|,»\nID,«C|,»"),
    (NeverWrong, "«cK|,»,LABEL\n«C|,»,ID"),
    (Ordered, "   «cK|  »\n0  «C|  »"),
    (NeverWrong, "  «cK|  »\nID  «C|  »"),
    (Told, "«x^K|,»\n«C|,»"),
    (Told, "name\t«xR|\t»\nLABEL\t«C|\t»"),
    (Told, "power,coefficient\n«K,C|\n»"),
    (Told, "Value Exponent\n«C K|\n»"),
    (Told, "term;LABEL\n«x^K;C|\n»"),
    (NeverWrong, "«>x^K|,»\n«>C|,»"),
    (NeverWrong, "«K,C|\n»"),
    // Files
    (Told, "dri 0 DEGREE\n«<C|\n»"),
    (Told, "! a remark \\\nsrf 0 +DEGREE 9\n«K C@2|\n»"),
    (Told, "Degree=+DEGREE; LABEL\nReal;\nInteger; ID ID\n«<C|\n»"),
    (Told, "Degree=DEGREE; Real; Rational;\n«<C/-3| »"),
    (Told, "x\n0\n«SA*x^K|»"),
];

const LABELS: [&str; 12] =
    ["p", "q1", "c", "P", "w", "coeffs", "Coefficients", "my_fit", "poly", "ans", "größe", "data"];

fn item(template: &str, power: usize, coefficient: i64) -> String {
    let field = |c| match c {
        'C' => coefficient.to_string(),
        'S' => if coefficient < 0 { "-" } else { "+" }.into(),
        'A' => coefficient.abs().to_string(),
        'K' => power.to_string(),
        'J' => ["", "x"].get(power).map_or(format!("x{power}"), ToString::to_string),
        'R' => "⁰¹²³⁴⁵⁶".chars().nth(power).unwrap().into(),
        _ => c.into(),
    };
    template.chars().map(field).collect::<Vec<String>>().concat()
}

fn print(form: &str, p: &[i64], order: Order, random: &mut fastrand::Rng) -> String {
    let mut text = String::new();
    for (place, part) in form.split(['«', '»']).enumerate() {
        if place % 2 == 0 {
            text += &part
                .replace("DEGREE", &(p.len() - 1).to_string())
                .replace("LENGTH", &p.len().to_string())
                .replace("ID", &random.u8(1..30).to_string())
                .replace("LABEL", random.choice(LABELS).unwrap());
            continue;
        }
        let (template, separator) = part.trim_start_matches(['<', '>']).split_once('|').unwrap();
        let mut items: Vec<_> = p.iter().enumerate().map(|(k, &c)| item(template, k, c)).collect();
        if part.starts_with('>') || order == Order::Descending && !part.starts_with('<') {
            items.reverse();
        }
        text += &items.join(separator);
    }
    text
}

/// Rows with one sign throughout are the ones that also read as sums, so they come often.
fn polynomial(random: &mut fastrand::Rng) -> Vec<i64> {
    let range = random.choice([-9..=9, -99..=-1, 1..=99, -2..=2]).unwrap();
    let mut p: Vec<_> = (0..random.usize(3..8)).map(|_| random.i64(range.clone())).collect();
    for end in [0, p.len() - 1] {
        p[end] = if p[end] == 0 || random.bool() { 1 } else { p[end] };
    }
    p
}

/// Why the reader breaks its promise on this text, if it does.
fn breach(promise: Promise, text: &str, order: Option<Order>, p: &[i64]) -> Option<String> {
    let lead = IBig::from(p[p.len() - 1]);
    let expected = p.iter().map(|&c| RBig::from_parts_signed(c.into(), lead.clone()));
    let result = parse(text, order);
    let is_kept = match &result {
        Ok(parsed) => monic(parsed).into_iter().eq(expected),
        Err(error) if promise == Ordered && order.is_none() => {
            error.kind() == ErrorKind::NeedsOrder
        }
        Err(_) => promise == NeverWrong,
    };
    (!is_kept).then(|| format!("{text:?} with {order:?} is {p:?}, not {result:?}"))
}

#[test]
fn every_form_gives_the_same_polynomial_or_a_refusal() {
    let mut random = fastrand::Rng::with_seed(6);
    let mut breaches = Vec::new();
    for &(promise, form) in FORMS {
        breaches.extend((0..200).find_map(|_| {
            let (p, order) = (polynomial(&mut random), random.choice([UP, DOWN]).unwrap());
            let text = print(form, &p, order.unwrap(), &mut random);
            breach(promise, &text, order, &p).or_else(|| breach(promise, &text, None, &p))
        }));
    }
    assert!(breaches.is_empty(), "{}", breaches.join("\n"));
}

#[test]
fn a_batch_reads_a_line_as_a_whole_text_would() {
    let mut random = fastrand::Rng::with_seed(7);
    let one_line = FORMS.iter().filter(|(_, form)| {
        !form.contains('\n')
            || form.lines().count() == 2 && form.contains("K|") && !form.contains("|\n")
    });
    for &(promise, form) in one_line.cycle().take(2000) {
        let p = polynomial(&mut random);
        let text = format!("# fits\n,,\n{}", print(form, &p, Order::Descending, &mut random));
        let mut batch = Batch::new(DOWN);
        let mut lines: Vec<_> = text.lines().filter_map(|line| batch.push(line.into())).collect();
        lines.extend(batch.finish());
        let [line] = &lines[..] else { panic!("{text:?} gives {lines:?}") };
        assert_eq!(line.number(), text.lines().count(), "{text:?}");
        assert_eq!(breach(promise, line.text(), DOWN, &p), None);
    }
}
