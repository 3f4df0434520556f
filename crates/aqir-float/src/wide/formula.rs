//! Up to degree four, formulas guess the roots. Only their count and their rounding have to be proved.

use super::block::{Block, ROWS, RowSet, members, part};
use super::centre::{Centred, mean};
use super::certify::nearest_root;
use super::count::{Depressed, Term, discriminant};
use super::pair::{Four, Pair};
use crate::lanes::{MAX_WIDTH, Wide, apart};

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

/// As [`solve`], about the mean of the roots, for degree 3 or 4. Other rows keep their roots.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn solve_centred<L: Wide>(block: &mut Block, pending: RowSet) -> RowSet {
    if block.degree == 3 {
        apart!(centred_of_length::<Pair<L>, 4>(block, pending))
    } else {
        apart!(centred_of_length::<Pair<L>, 5>(block, pending))
    }
}

#[cfg_attr(optimized, inline(always))]
fn of_length<V: Wide, const N: usize>(block: &mut Block, pending: RowSet) -> RowSet {
    let mut solved = 0;
    block.slots = N - 1;
    for at in (0..ROWS).step_by(V::WIDTH) {
        let (mut is_solved, mut roots) = (part::<V>(pending, at), [V::splat(f64::NAN); 4]);
        if is_solved != 0 {
            let (terms, rest) = block.polynomials::<V, N>(at);
            roots = round_all::<V, N>(
                guess(terms, None),
                &mut is_solved,
                #[cfg_attr(optimized, inline(always))]
                |x, wanted| nearest_root(&terms, rest, x, wanted),
            );
        }
        for (root, column) in roots.iter().zip(&mut block.roots[..N - 1]) {
            root.store(&mut column[at..]);
        }
        solved |= RowSet::from(is_solved) << at;
    }
    solved
}

#[cfg_attr(optimized, inline(always))]
fn centred_of_length<V: Wide, const N: usize>(block: &mut Block, pending: RowSet) -> RowSet {
    let mut solved = 0;
    block.reserve(N - 1);
    for at in (0..ROWS).step_by(V::WIDTH).filter(|&at| part::<V>(pending, at) != 0) {
        let (terms, rest) = block.polynomials::<V, N>(at);
        let (centre, is_cluster) = mean(&terms);
        let mut is_solved = part::<V>(pending, at) & is_cluster.bits();
        if is_solved == 0 {
            continue;
        }
        let moved = Centred::new(terms, rest, centre);
        let guesses = guess(moved.highs, Some(moved.errors));
        let roots = round_all::<V, N>(
            guesses,
            &mut is_solved,
            #[cfg_attr(optimized, inline(always))]
            |y, wanted| moved.nearest_root(y, wanted),
        );
        for (root, column) in roots.iter().zip(&mut block.roots[..N - 1]) {
            let mut lanes = [0.0; MAX_WIDTH];
            root.store(&mut lanes);
            members(is_solved.into()).for_each(|lane| column[at + lane] = lanes[lane]);
        }
        solved |= RowSet::from(is_solved) << at;
    }
    solved
}

/// The rounded roots and NaNs. A lane stays in `is_solved` if distinct roots are found for all that
/// may be present, so that they are all the roots.
#[cfg_attr(optimized, inline(always))]
fn round_all<V: Wide, const N: usize>(
    (guesses, is_absent): ([V; 4], [V; 4]),
    is_solved: &mut u32,
    round: impl Fn(V, u32) -> V,
) -> [V; 4] {
    let mut roots = [V::splat(f64::NAN); 4];
    for slot in 0..N - 1 {
        let wanted = *is_solved & !is_absent[slot].bits();
        if wanted != 0 {
            let root = is_absent[slot].select(V::splat(f64::NAN), round(guesses[slot], wanted));
            let mut is_new = root.equals(root);
            for &other in &roots[..slot] {
                is_new = root.equals(other).select(V::splat(0.0), is_new);
            }
            roots[slot] = root;
            *is_solved &= !wanted | is_new.bits();
        }
    }
    roots
}

/// A guess for each root, and for each a mask that is set only if the polynomial has too few for it.
/// The leading term has no error.
#[cfg_attr(optimized, inline(always))]
fn guess<V: Wide, const N: usize>(terms: [V; N], errors: Option<[V; N]>) -> ([V; 4], [V; 4]) {
    let (never, inverse) = (V::splat(0.0), V::splat(1.0) / terms[N - 1]);
    let mut monic = [Term::new(never); 4];
    for (scaled, power) in monic.iter_mut().zip((0..N - 1).rev()) {
        *scaled = Term::new(terms[power] * inverse);
        if let Some(errors) = errors {
            *scaled = scaled.widened(errors[power] * inverse.abs());
        }
    }
    let [a, b, c, d] = [monic[0].value, monic[1].value, monic[2].value, monic[3].value];
    match N {
        2 => ([never - a; 4], [never; 4]),
        3 => {
            let discriminant = discriminant(monic[0], monic[1]);
            let [first, second] = quadratic(a, b, discriminant.value);
            ([first, second, never, never], [discriminant.is_negative(); 4])
        }
        4 => {
            let cubic = Depressed::of_cubic(monic[0], monic[1], monic[2]);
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
            let resolvent = Depressed::of_quartic(monic[0], monic[1], monic[2], monic[3]);
            let excess = resolvent.excess();
            let has_none = resolvent.quartic_has_no_root(excess, monic[0], monic[1]);
            let has_few = has_none | excess.is_positive();
            let sum = (outer_root(&resolvent) + b).times(1.0 / 3.0);
            // The resolvent overflows if two roots are huge. Their product is then nearly b, and the sum.
            let sum = sum.abs().below(V::splat(f64::INFINITY)).select(sum, b);
            (quartic([a, b, c, d], sum), [has_none, has_none, has_few, has_few])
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
    // If the second factor's roots are far smaller, its linear term cancels, and `c` gives it better.
    let (inverse, by_difference) = (V::splat(1.0) / large, (a - (linear ^ turn)).times(0.5));
    let b2 = d * inverse;
    let is_by_c = (c.abs() + (a1 * b2).abs()).below((a * large).abs());
    let a2 = is_by_c.select((c - a1 * b2) * inverse, by_difference);
    let (d1, d2) = (a1.mul_add(a1, b1.times(-4.0)), a2.mul_add(a2, b2.times(-4.0)));
    let ([x1, y1], [x2, y2], swap) = (quadratic(a1, b1, d1), quadratic(a2, b2, d2), d1.below(d2));
    [swap.select(x2, x1), swap.select(y2, y1), swap.select(x1, x2), swap.select(y1, y2)]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::array::Portable as V;
    use crate::lanes::Vector;
    use crate::testing::{first, is_set};

    #[test]
    fn a_root_that_is_found_twice_or_not_at_all_solves_nothing() {
        let is_solved = |roots: [f64; 4]| {
            let mut is_solved = 1;
            round_all::<V, 5>((roots.map(V::splat), [V::splat(0.0); 4]), &mut is_solved, |x, _| x);
            is_solved == 1
        };
        assert!(is_solved([1.0, 2.0, 3.0, 4.0]));
        assert!(!is_solved([1.0, 2.0, 3.0, 1.0]) && !is_solved([1.0, f64::NAN, 3.0, 4.0]));
    }

    #[test]
    fn roots_of_very_different_sizes_are_guessed() {
        for roots in [[1e-5, 3e-5, 5e15, 6e15], [-0.1, 0.3, 1e44, 2e44], [5.0, 500.0, -6e17, 5e47]]
        {
            let mut terms = [1.0, 0.0, 0.0, 0.0, 0.0];
            for root in roots {
                (1..5).rev().for_each(|k| terms[k] -= root * terms[k - 1]);
            }
            terms.reverse();
            let guesses = guess(terms.map(V::splat), None).0.map(first);
            for root in roots {
                assert!(guesses.iter().any(|x| (x / root - 1.0).abs() < 1e-12), "{guesses:?}");
            }
        }
    }

    #[test]
    fn the_errors_of_the_terms_count_against_an_absent_root() {
        // The roots near 1 are 0.01 from being real.
        let terms = [1.0001, -0.9999, -1.0, 1.0].map(|a| V::splat(a * 1e-9));
        let has_one = |error| is_set(guess(terms, Some([error, 0.0, 0.0, 0.0].map(V::splat))).1[1]);
        assert!(has_one(1e-16) && !has_one(3e-13));
    }
}
