//! Degree three, where the discriminant counts the roots and Cardano's or Viète's formula finds them.

use crate::arithmetic::{Single, U, power_of_two, sqrt};
use crate::converge::{Brackets, halley};
use crate::lanes::Lanes;
use crate::polynomial::Polynomial;
use crate::refine::{Goal, settle};

/// Gives `goal` the roots of a polynomial of degree three, or says that it cannot.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn cubic<L: Lanes, G: Goal>(polynomial: &Polynomial<'_>, goal: &mut G) -> bool {
    let &[d, c, b, a] = polynomial.high else { return false };
    // The formulas lose a root that is far smaller than another.
    if (b * b * b).abs() > power_of_two(30) * (a * a * d).abs() {
        return false;
    }
    let Hessian { p, q, discriminant, error } = hessian(a, b, c, d);
    // With y = 3ax + b, the equation is y³ - 3py + t = 0.
    let (t, scale) = (2.0 * b * p - 3.0 * a * q, 1.0 / (3.0 * a));
    let (mut low, mut high) = (L::splat(f64::NEG_INFINITY), L::splat(f64::INFINITY));
    let (count, guess) = if discriminant > error && polynomial.is_exact() {
        let y = cardano(p, 0.5 * t.abs() + 1.5 * a.abs() * sqrt(discriminant));
        (1, L::splat(y * (-scale * t.signum()) - b * scale))
    } else if discriminant < 0.0 {
        let y = viete::<L>(p, t * a.signum());
        let guess = y.mul_add(L::splat(scale.abs()), L::splat(-b * scale));
        // A root in each of three disjoint intervals makes three, whatever the intervals are.
        let [first, second, third, _] = *guess.lanes();
        let (left, right) = (0.5 * (first + second), 0.5 * (second + third));
        low = L::new([f64::NEG_INFINITY, left, right, right]);
        high = L::new([left, right, f64::INFINITY, f64::INFINITY]);
        (3, guess)
    } else {
        return false;
    };
    let brackets = Brackets { count, low, high, guess, at_high: guess };
    settle::<L, Single<L>, G, 4>(polynomial, &brackets, halley::<L, 4>(polynomial, guess), goal)
}

/// The cubic's Hessian is `px² + qx + r`. If its discriminant is positive, the cubic has one real
/// root, which is simple.
struct Hessian {
    p: f64,
    q: f64,
    discriminant: f64,
    /// A bound on the discriminant's error, if each coefficient is off by a low part.
    error: f64,
}

/// Each of p, q and r has two low parts and three roundings, so it is off by 5u of its size. Their
/// products are off by twice that, and two roundings follow. The least size covers underflow, and
/// overflow makes the bound infinite.
#[cfg_attr(optimized, inline(always))]
fn hessian(a: f64, b: f64, c: f64, d: f64) -> Hessian {
    let difference = |x: f64, y: f64| (x - y, x.abs() + y.abs() + power_of_two(-400));
    let (p, p_size) = difference(b * b, 3.0 * (a * c));
    let (q, q_size) = difference(b * c, 9.0 * (a * d));
    let (r, r_size) = difference(c * c, 3.0 * (b * d));
    let error = 16.0 * U * (q_size * q_size + 4.0 * (p_size * r_size));
    Hessian { p, q, discriminant: q * q - 4.0 * (p * r), error }
}

/// `w + p / w` to about five digits, where `w` is the cube root of `cube`.
#[cfg_attr(optimized, inline(always))]
fn cardano(p: f64, cube: f64) -> f64 {
    // A third of the bits is within 4% of the root, and a step of Halley's method follows.
    let rough = f64::from_bits(cube.to_bits() / 3 + (0x2a9f_7893 << 32));
    let cubed = rough * rough * rough;
    let (above, below) = (rough * (cubed + 2.0 * cube), 2.0 * cubed + cube);
    above / below + p * below / above
}

/// The three roots of `y³ - 3py + t` to about six digits, in ascending order, the last one twice.
#[cfg_attr(optimized, inline(always))]
fn viete<L: Lanes>(p: f64, t: f64) -> L {
    /// Interpolates `(2 cos(2/3 acos s) - 1) / s` at Chebyshev's points between 0 and 1.
    const TERMS: [f64; 6] =
        [1.15469852, -0.22207557, 0.10511074, -0.05722412, 0.02511313, -0.00562384];
    let radius = sqrt(p);
    let half_cosine = 0.25 * t / p / radius;
    let square = L::new([0.5 + half_cosine, 0.5 - half_cosine, 0.5, 0.5]).abs();
    let (mut even, mut odd) = (L::splat(TERMS[4]), L::splat(TERMS[5]));
    for power in [2, 0] {
        even = even.mul_add(square, L::splat(TERMS[power]));
        odd = odd.mul_add(square, L::splat(TERMS[power + 1]));
    }
    let outer = square.sqrt().mul_add(even, square.mul_add(odd, L::splat(1.0)));
    let [least, greatest, ..] = *outer.lanes();
    L::new([-least, least - greatest, greatest, greatest]).times(radius)
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::array::Portable;
    use crate::polynomial::Coefficients;
    use crate::refine::Rounded;
    use crate::roots::{Range, Roots};
    use crate::testing::{Exact, abs, either_sign, exact, float};

    #[test]
    fn the_discriminant_is_within_its_bound() {
        let mut rng = Rng::with_seed(8);
        // With `sign` at 1, this is the discriminant's size.
        let formula = |[a, b, c, d]: &[Exact; 4], sign: f64| {
            let (p, r) = (b * b + exact(3.0 * sign) * a * c, c * c + exact(3.0 * sign) * b * d);
            let q = b * c + exact(9.0 * sign) * a * d;
            &q * &q + exact(4.0 * sign) * p * r
        };
        for case in 0..200 {
            let scale = [0, 20, -200, -265, -540][case % 5];
            let floats @ [a, b, c, d] =
                [0; 4].map(|_| rng.i64(-3..3)).map(|spread| float(&mut rng, scale + spread));
            let Hessian { discriminant, error, .. } = hessian(a, b, c, d);
            let moved = floats.map(|x| exact(x) * (exact(1.0) + exact(either_sign(&mut rng) * U)));
            assert!(abs(exact(discriminant) - formula(&moved, -1.0)) < exact(error));
            // Random errors are far below the worst case, so the worst case is checked too.
            let worst = exact(12.0 * U) * formula(&moved.map(abs), 1.0);
            assert!(worst < exact(error) && (scale < 0 || exact(error / 2.0) < worst));
        }
    }

    /// Cubics with a nearly double root, whose low parts all push the discriminant down.
    #[test]
    fn three_roots_are_never_taken_for_one() {
        let (mut rng, mut misleading) = (Rng::with_seed(15), 0);
        for _ in 0..3000 {
            let [a, double, simple] = [0, 0, 1].map(|exponent| float(&mut rng, exponent));
            let square = double * double * (1.0 + 20.0 * U * rng.f64());
            let monic =
                [-square * simple, square + 2.0 * double * simple, -2.0 * double - simple, 1.0];
            let mut stored = Coefficients::zeros(4);
            for (power, term) in monic.into_iter().enumerate() {
                let towards_a_crossing =
                    (a * (simple - double) * double.powi(power as i32)).signum();
                stored.high[power] = a * term;
                stored.low[power] = towards_a_crossing * U * (a * term).abs();
            }
            let whole =
                [0, 1, 2, 3].map(|power| exact(stored.high[power]) + exact(stored.low[power]));
            // A value of the wrong sign at the double root means that it has split in two.
            if crate::testing::value_at(&whole, &exact(double)) * exact(a * (simple - double))
                > Exact::ZERO
            {
                let (range, mut roots) = (&Range::new(..), Roots::empty());
                let goal = &mut Rounded { range, only_the_first: false, roots: &mut roots };
                assert!(!cubic::<Portable, _>(&stored.polynomial(), goal) || roots.len() == 3);
                let [d, c, b, a, ..] = stored.high;
                let Hessian { discriminant, error, .. } = hessian(a, b, c, d);
                misleading += usize::from(discriminant > error / 16.0);
            }
        }
        assert!(misleading > 0, "no case came near the bound");
    }
}
