//! Counting sign variations when some signs are unknown.

use std::cmp::Ordering;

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
