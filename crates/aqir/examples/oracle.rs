//! A coefficient that only your own code can compute: here Apéry's constant ζ(3).

use aqir::{Dyadic, IBig, Polynomial, Real};

/// ζ(3) to within `2^-bits`, from `5/2 · Σ (-1)^(k-1) / (k³·C(2k, k))`.
///
/// The series alternates and its terms fall, so the tail is below the first term left out. That is
/// under one unit, and each of the fewer than `places` terms kept is cut by under one.
fn apery(bits: i64) -> Dyadic {
    let places = bits.max(0) as usize + 64;
    let (mut sum, mut binomial) = (IBig::ZERO, IBig::from(2));
    for k in 1usize.. {
        let term = (IBig::from(5) << (places - 1)) / (IBig::from(k).pow(3) * &binomial);
        if term.is_zero() {
            break;
        }
        sum += if k % 2 == 1 { term } else { -term };
        binomial = binomial * (4 * k + 2) / (k + 1);
    }
    Dyadic::new(sum, -(places as i64))
}

fn main() -> Result<(), aqir::Error> {
    let polynomial = Polynomial::from_descending([1.into(), 0.into(), -Real::from_fn(apery)])?;
    let root = polynomial.roots()?.remove(1);
    println!("√ζ(3) = {root:.100}");
    assert_eq!(root.to_f64()?.powi(2) as f32, 1.202_056_9);
    Ok(())
}
