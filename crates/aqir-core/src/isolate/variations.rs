//! Counting sign variations when some signs are unknown.

use std::cmp::Ordering;

use crate::polynomial::{Polynomial, Term};

/// At most how many positive and how many negative roots there are, counted with multiplicity.
pub(super) type RootBounds = [usize; 2];

pub(super) const UNBOUNDED: RootBounds = [usize::MAX; 2];

/// Bounds for the factors of an integer polynomial, each given with its power. A factor of a sparse
/// polynomial is usually dense, and its own signs then tell far less.
///
/// By Descartes' rule the whole has no more roots on a half-line than variations, and a factor with
/// an odd number of variations has a root there. What the others are sure to take is not this one's.
pub(super) fn bounds_on_factors(
    f: &Polynomial,
    factors: &[(Polynomial, usize)],
) -> Vec<RootBounds> {
    let variations = |f: &Polynomial, side: usize| {
        let sign = |term: &Term| {
            let sign = term.value.mid.sign();
            Some(if side * term.power % 2 == 1 { sign.reverse() } else { sign })
        };
        Variations::of(f.base().terms().iter().map(sign)).most
    };
    let sure =
        |(g, power): &(Polynomial, usize)| [0, 1].map(|side| variations(g, side) % 2 * power);
    let taken: Vec<_> = factors.iter().map(sure).collect();
    let spare =
        [0, 1].map(|side| variations(f, side) - taken.iter().map(|t| t[side]).sum::<usize>());
    let bounds = |((_, power), own): (&(_, usize), [usize; 2])| {
        [0, 1].map(|side| (spare[side] + own[side]) / power)
    };
    factors.iter().zip(taken).map(bounds).collect()
}

/// The least and most variations that a sequence of signs can have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Variations {
    pub(super) least: usize,
    /// `usize::MAX` if every entry may be zero: the zero polynomial has any number of roots.
    pub(super) most: usize,
    pub(super) unknown: usize,
}

impl Variations {
    /// An unknown sign is not a zero: it may be either sign. Exact zeros are skipped.
    #[inline]
    pub(super) fn of(signs: impl Iterator<Item = Option<Ordering>>) -> Self {
        let mut count = Self { least: 0, most: 0, unknown: 0 };
        let (mut last, mut run) = (None, 0);
        for sign in signs {
            match sign {
                Some(Ordering::Equal) => {}
                None => (run, count.unknown) = (run + 1, count.unknown + 1),
                Some(sign) => {
                    // Between known signs, the number of variations has a fixed parity.
                    let differs = usize::from(last.is_some_and(|last| last != sign));
                    count.least += differs;
                    count.most += run + usize::from(last.is_some() && (run + 1) % 2 == differs);
                    (last, run) = (Some(sign), 0);
                }
            }
        }
        count.most = if last.is_some() { count.most + run } else { usize::MAX };
        count
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::polynomial;

    #[test]
    fn a_factor_is_left_the_roots_that_the_others_cannot_have() {
        // x⁵ - 5x + 4 is (x - 1)² times a cubic with one negative root.
        let factors = [(polynomial([4, 3, 2, 1]), 1), (polynomial([-1, 1]), 2)];
        assert_eq!(bounds_on_factors(&polynomial([4, -5, 0, 0, 0, 1]), &factors), [[0, 1], [1, 0]]);
        // The second factor has an even number of variations, so it may have no root at all.
        let factors = [(polynomial([2, -3, 1]), 1), (polynomial([1, -1, 1]), 1)];
        assert_eq!(bounds_on_factors(&polynomial([2, -5, 6, -4, 1]), &factors), [[4, 0], [4, 0]]);
    }

    #[test]
    fn the_bounds_are_those_over_every_choice_of_signs() {
        const SIGNS: [Option<Ordering>; 4] =
            [Some(Ordering::Less), Some(Ordering::Equal), Some(Ordering::Greater), None];
        let sequence =
            |code: usize, base: usize| (0..5).map(move |i| SIGNS[code / base.pow(i) % base]);
        for code in 0..4usize.pow(5) {
            let choices = (0..3usize.pow(5)).filter(|&choice| {
                sequence(code, 4).zip(sequence(choice, 3)).all(|(a, b)| a.is_none() || a == b)
            });
            let counts: Vec<usize> = choices
                .map(|choice| {
                    sequence(choice, 3).flatten().filter(|sign| sign.is_ne()).collect::<Vec<_>>()
                })
                .map(|signs| {
                    if signs.is_empty() {
                        usize::MAX
                    } else {
                        signs.windows(2).filter(|s| s[0] != s[1]).count()
                    }
                })
                .collect();
            let found = Variations::of(sequence(code, 4));
            assert_eq!(Some(&found.most), counts.iter().max(), "{code}");
            assert!(counts.iter().all(|&count| found.least <= count), "{code}");
        }
    }
}
