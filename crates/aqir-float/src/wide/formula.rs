//! Up to degree four, formulas guess the roots. Only their count and their rounding have to be proved.

use super::block::{Block, ROWS, RowSet, part};
use super::certify::nearest_root;
use super::count::{Depressed, discriminant};
use super::pair::Four;
use crate::lanes::{Wide, apart};

/// Solves what it can of the `pending` rows, whose degree is from 1 to 4, and says which it did. The
/// block must have no roots yet.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn solve<L: Wide>(block: &mut Block, pending: RowSet) -> RowSet {
    match block.degree {
        1 => apart!(of_length::<Four<L>, 2>(block, pending)),
        2 => apart!(of_length::<Four<L>, 3>(block, pending)),
        3 => apart!(of_length::<Four<L>, 4>(block, pending)),
        _ => apart!(of_length::<Four<L>, 5>(block, pending)),
    }
}

#[cfg_attr(optimized, inline(always))]
fn of_length<V: Wide, const N: usize>(block: &mut Block, pending: RowSet) -> RowSet {
    let (mut solved, nan) = (0, V::splat(f64::NAN));
    block.slots = N - 1;
    for at in (0..ROWS).step_by(V::WIDTH) {
        let (mut terms, mut roots) = ([nan; N], [nan; 4]);
        let mut is_solved = part::<V>(pending, at);
        if is_solved != 0 {
            for (term, column) in terms.iter_mut().zip(&block.terms) {
                *term = V::load(&column[at..]);
            }
            let (guesses, is_absent) = guess(terms);
            // If distinct roots are found for all that may be present, they are all the roots.
            for slot in 0..N - 1 {
                let wanted = is_solved & !is_absent[slot].bits();
                if wanted != 0 {
                    let root =
                        nearest_root(&terms, V::load(&block.rest[at..]), guesses[slot], wanted);
                    let mut is_new = root.equals(root);
                    for &other in &roots[..slot] {
                        is_new = root.equals(other).select(V::splat(0.0), is_new);
                    }
                    roots[slot] = root;
                    is_solved &= !wanted | is_new.bits();
                }
            }
            for slot in 0..N - 1 {
                roots[slot] = is_absent[slot].select(nan, roots[slot]);
            }
        }
        for (root, column) in roots.iter().zip(&mut block.roots[..N - 1]) {
            root.store(&mut column[at..]);
        }
        solved |= RowSet::from(is_solved) << at;
    }
    solved
}

/// A guess for each root, and for each a mask that is set only if the polynomial has too few for it.
#[cfg_attr(optimized, inline(always))]
fn guess<V: Wide, const N: usize>(terms: [V; N]) -> ([V; 4], [V; 4]) {
    let (never, inverse) = (V::splat(0.0), V::splat(1.0) / terms[N - 1]);
    let mut monic = [never; 4];
    for (scaled, &term) in monic.iter_mut().zip(terms[..N - 1].iter().rev()) {
        *scaled = term * inverse;
    }
    let [a, b, c, d] = monic;
    match N {
        2 => ([never - a; 4], [never; 4]),
        3 => {
            let discriminant = discriminant(a, b);
            let [first, second] = quadratic(a, b, discriminant.value);
            ([first, second, never, never], [discriminant.is_negative(); 4])
        }
        4 => {
            let cubic = Depressed::of_cubic(a, b, c);
            let has_one = cubic.excess().is_positive();
            let first = (outer_root(&cubic) - a).times(1.0 / 3.0);
            // Deflation is stable from the constant term for a large root, and from the top for a small.
            let (is_large, inverse) =
                (c.abs().below((first * first * first).abs()), V::splat(-1.0) / first);
            let (from_the_top, product) = (a + first, c * inverse);
            let linear = is_large.select((b - product) * inverse, from_the_top);
            let constant = is_large.select(product, first.mul_add(from_the_top, b));
            let [second, third] =
                quadratic(linear, constant, linear.mul_add(linear, constant.times(-4.0)));
            ([first, second, third, never], [never, has_one, has_one, never])
        }
        _ => {
            let resolvent = Depressed::of_quartic(a, b, c, d);
            let excess = resolvent.excess();
            let has_none = resolvent.quartic_has_no_root(excess, a, b);
            let has_few = has_none | excess.is_positive();
            let sum = (outer_root(&resolvent) + b).times(1.0 / 3.0);
            (quartic(monic, sum), [has_none, has_none, has_few, has_few])
        }
    }
}

/// The roots of `x² + ax + b`, without cancellation.
#[cfg_attr(optimized, inline(always))]
fn quadratic<V: Wide>(a: V, b: V, discriminant: V) -> [V; 2] {
    let farther = (a + (discriminant.abs().sqrt() ^ a.sign())).times(-0.5);
    [farther, b / farther]
}

/// The real root of the largest magnitude, which is well-conditioned.
#[cfg_attr(optimized, inline(always))]
fn outer_root<V: Wide>(cubic: &Depressed<V>) -> V {
    // This solves y³ = ry + s. The start is right if either term is far the larger.
    let (r, s) = (cubic.p.value.times(3.0), cubic.q.value.abs());
    let cube_root = s.rough_power(1.0 / 3.0);
    let sum = cube_root.mul_add(cube_root, r.abs());
    let (mut y, minus_r) = (r.below(V::splat(0.0)).select(s / sum, sum.sqrt()), r ^ V::splat(-0.0));
    // Two steps of Halley's method, and one of Newton's.
    for step in 0..3 {
        let triple = y.times(3.0);
        let (value, slope) = (y.mul_add(y, minus_r) * y - s, triple.mul_add(y, minus_r));
        y = y - if step < 2 {
            value * slope / (slope * slope - value * triple)
        } else {
            value / slope
        };
    }
    y ^ cubic.q.value.sign() ^ V::splat(-0.0)
}

/// The roots of a monic quartic whose two quadratic factors have constant terms of this `sum`. If just
/// two are real, they come first.
#[cfg_attr(optimized, inline(always))]
fn quartic<V: Wide>([a, b, c, d]: [V; 4], sum: V) -> [V; 4] {
    // These are the squares of the differences of the linear and of the constant terms, and the
    // differences' product. The square with the less cancellation gives both differences.
    let (linear, constant) = (a.mul_add(a, (sum - b).times(4.0)), sum.mul_add(sum, d.times(-4.0)));
    let product = a.mul_add(sum, c.times(-2.0));
    let linear_size = a.mul_add(a, (sum.abs() + b.abs()).times(4.0));
    let is_by_linear =
        (constant * linear_size).below(linear * sum.mul_add(sum, d.abs().times(4.0)));
    let one = is_by_linear.select(linear, constant).abs().sqrt();
    let other = product / one;
    let (linear, constant) = (is_by_linear.select(one, other), is_by_linear.select(other, one));
    let turn = (constant ^ sum).sign();
    let large = (sum + (constant ^ turn)).times(0.5);
    let (a1, b1) = ((a + (linear ^ turn)).times(0.5), large);
    let (a2, b2) = ((a - (linear ^ turn)).times(0.5), d / large);
    let (d1, d2) = (a1.mul_add(a1, b1.times(-4.0)), a2.mul_add(a2, b2.times(-4.0)));
    let ([x1, y1], [x2, y2], swap) = (quadratic(a1, b1, d1), quadratic(a2, b2, d2), d1.below(d2));
    [swap.select(x2, x1), swap.select(y2, y1), swap.select(x1, x2), swap.select(y1, y2)]
}
