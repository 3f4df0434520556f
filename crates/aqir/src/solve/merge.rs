//! Putting roots in order, with disjoint intervals.

use std::cmp::Ordering;

use super::pipeline::{Found, Solve};
use crate::error::Result;
use crate::root::Place;

/// What two equal roots mean.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Twins {
    /// They come from different factors, so their multiplicities add up.
    AddUp,
    /// One root was found twice.
    AreOneRoot,
}

fn by_lower_end(a: &Found, b: &Found) -> Ordering {
    match (&a.place, &b.place) {
        (Place::Exact(a), Place::Exact(b)) => a.cmp(b),
        (Place::Exact(a), Place::Isolated(b)) => b.bracket.low().cmp_rational(a).reverse(),
        (Place::Isolated(a), Place::Exact(b)) => a.bracket.low().cmp_rational(b),
        (Place::Isolated(a), Place::Isolated(b)) => a.bracket.low().cmp(b.bracket.low()),
    }
}

impl Solve<'_> {
    /// Sorts by insertion, which leaves each pair of neighbours compared, and so disjoint. Roots
    /// that cannot be told apart are dropped.
    pub(super) fn merge(&mut self, mut all: Vec<Found>, twins: Twins) -> Result<Vec<Found>> {
        all.sort_by(by_lower_end);
        let mut sorted: Vec<(Found, bool)> = Vec::with_capacity(all.len());
        'roots: for mut found in all {
            let mut index = sorted.len();
            while index > 0 {
                let (other, is_certain) = &mut sorted[index - 1];
                match self.decided(found.place.compare(&self.run, &mut other.place))? {
                    Some(Ordering::Greater) => break,
                    Some(Ordering::Less) => index -= 1,
                    Some(Ordering::Equal) => {
                        other.multiplicity +=
                            if twins == Twins::AddUp { found.multiplicity } else { 0 };
                        continue 'roots;
                    }
                    None => {
                        *is_certain = false;
                        continue 'roots;
                    }
                }
            }
            sorted.insert(index, (found, true));
        }
        Ok(sorted
            .into_iter()
            .filter(|(_, is_certain)| *is_certain)
            .map(|(found, _)| found)
            .collect())
    }
}
