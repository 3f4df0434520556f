//! The nodes of Gauss-Legendre quadrature to 1,000 digits, and their weights.

use aqir::{Accuracy, IBig, Options, Polynomial, RBig};

const POINTS: usize = 20;

/// `2ⁿ·Pₙ`, with the constant term first, by Bonnet's recurrence.
fn legendre(n: usize) -> Vec<IBig> {
    let (mut previous, mut current) = (vec![], vec![IBig::ONE]);
    for k in 0..n {
        let mut next: Vec<_> =
            [IBig::ZERO].iter().chain(&current).map(|a| a * (4 * k + 2)).collect();
        next.iter_mut().zip(&previous).for_each(|(a, b): (_, &IBig)| *a -= b * (4 * k));
        (previous, current) = (current, next.into_iter().map(|a| a / (k + 1)).collect());
    }
    current
}

fn main() -> Result<(), aqir::Error> {
    let nodes =
        Polynomial::from_ascending(legendre(POINTS))?.roots_with(&Options::new().digits(1000))?;
    let before = Polynomial::from_ascending(legendre(POINTS - 1))?;
    let mut total = RBig::ZERO;
    for node in &nodes {
        // The weight is 2(1 - x²) / (n·Pₙ₋₁(x))².
        let value = node.value_of(&before, Accuracy::Relative(100))?.0
            / RBig::from(IBig::ONE << (POINTS - 1));
        let weight = (RBig::ONE - node.interval().0.sqr()) * RBig::from(2)
            / (value * RBig::from(POINTS)).sqr();
        println!("node {node:+.1000}\nweight {:.15}", weight.to_f64().value());
        total += weight;
    }
    assert_eq!((nodes.len(), total.to_f64().value()), (POINTS, 2.0));
    Ok(())
}
