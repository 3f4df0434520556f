//! The last stage of a solve: the roots are refined, sorted and handed out.

use std::sync::Arc;

use aqir_core::{Bits, Bracket, Limits, Route};

use super::merge::Twins;
use super::pipeline::{Found, Solve};
use crate::error::Result;
use crate::root::{Definition, Place};
use crate::routes::early_rational_bits;
use crate::{Accuracy, Coverage, Error, Root, Strategy};

/// The roots of one polynomial. They are refined together, to share threads and symmetry.
struct Group {
    definition: Arc<Definition>,
    /// Their indices among all roots.
    members: Vec<usize>,
}

fn groups(found: &[Found]) -> Vec<Group> {
    let mut groups: Vec<Group> = Vec::new();
    for (index, found) in found.iter().enumerate() {
        let Place::Isolated(root) = &found.place else { continue };
        match groups.iter_mut().rev().find(|group| Arc::ptr_eq(&group.definition, &root.definition))
        {
            Some(group) => group.members.push(index),
            None => {
                groups.push(Group { definition: root.definition.clone(), members: vec![index] })
            }
        }
    }
    groups
}

/// Whether the root is neither exact nor proved irrational.
fn may_be_rational(place: &Place) -> bool {
    matches!(place, Place::Isolated(root) if !root.is_irrational)
}

impl Solve<'_> {
    /// Turns distinct roots into the answer. If a question is open, they go into its error.
    pub(super) fn finish(mut self, mut found: Vec<Found>, coverage: Coverage) -> Result<Vec<Root>> {
        let accuracy = self.run.options.accuracy;
        let (Accuracy::Absolute(bits) | Accuracy::Relative(bits)) = accuracy else {
            return Err(Error::invalid("this kind of accuracy does not apply to roots"));
        };
        self.run.limits.allow(bits)?;
        // An absurdly low accuracy is left for the refinement to refuse.
        if bits >= -Limits::DEFAULT_MAX_BITS && self.are_finished(&mut found, accuracy)? {
            let sorted = self.merge(found, Twins::AreOneRoot)?;
            return self.into_answer(sorted);
        }
        for group in groups(&found) {
            self.find_rational_roots_early(&mut found, &group, coverage, bits)?;
            // The paper's normalization may rely on having every root only if none has been lost.
            let has_all = self.is_decided() && group.definition.is_whole(group.members.len());
            let coverage = if has_all { coverage } else { Coverage::SomeRoots };
            self.refine_group(&mut found, &group, coverage, accuracy)?;
        }
        // Two things may be left to do for each root. An open question may have stopped its group.
        // And a large root with `bits` significant bits may have too few after the point to show
        // that it is rational.
        if !self.is_decided() || matches!(accuracy, Accuracy::Relative(_)) {
            found = self.retain(found, |run, place| {
                place.refine(run, accuracy, Strategy::Tuned)?;
                place.detect_rational_within(run, bits).map(|()| true)
            })?;
        }
        let sorted = self.merge(found, Twins::AreOneRoot)?;
        self.into_answer(sorted)
    }

    /// Whether all roots are narrow enough as they are, and known to be rational or not. Those from
    /// the float solver usually are.
    fn are_finished(&self, found: &mut [Found], accuracy: Accuracy) -> Result<bool> {
        for Found { place, .. } in found {
            if !place.meets(accuracy) {
                return Ok(false);
            }
            place.detect_rational(&self.run)?;
            if may_be_rational(place) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Refines just far enough to recognise the rational roots, if that is far short of `bits`.
    fn find_rational_roots_early(
        &mut self,
        found: &mut [Found],
        group: &Group,
        coverage: Coverage,
        bits: Bits,
    ) -> Result<()> {
        let (routes, count) = (self.run.routes, group.members.len());
        let is_open = || group.members.iter().any(|&index| may_be_rational(&found[index].place));
        let deciding_bits = || is_open().then(|| group.definition.deciding_bits())?;
        if self.run.options.strategy == Strategy::Tuned
            && let Some(enough) = early_rational_bits(routes, count, bits, deciding_bits)
        {
            self.run.report(Route::EarlyRationals);
            self.refine_group(found, group, coverage, Accuracy::Absolute(enough))?;
        }
        Ok(())
    }

    /// Refines the members that are not exact yet, and makes exact those that show to be rational.
    fn refine_group(
        &mut self,
        found: &mut [Found],
        group: &Group,
        coverage: Coverage,
        accuracy: Accuracy,
    ) -> Result<()> {
        let bracket = |&index: &usize| match &found[index].place {
            Place::Isolated(root) => Some(root.bracket.clone()),
            Place::Exact(_) => None,
        };
        let mut brackets: Vec<Bracket> = group.members.iter().filter_map(bracket).collect();
        let task = (coverage, accuracy, self.run.options.strategy);
        self.decided(group.definition.refine(&self.run, &mut brackets, task))?;
        let mut brackets = brackets.into_iter();
        for &index in &group.members {
            if let Place::Isolated(root) = &mut found[index].place
                && let Some(bracket) = brackets.next()
            {
                root.bracket = bracket;
                found[index].place.detect_rational(&self.run)?;
            }
        }
        Ok(())
    }

    fn into_answer(self, sorted: Vec<Found>) -> Result<Vec<Root>> {
        let options = Arc::new(self.run.options.clone());
        let root = |found: Found| Root::new(found.place, found.multiplicity, options.clone());
        let roots: Vec<Root> = sorted.into_iter().map(root).collect();
        match self.open {
            Some(error) => Err(error.with_found(roots)),
            None => Ok(roots),
        }
    }
}

impl Error {
    /// The roots that were certified before a solve was left [`Undecided`](crate::ErrorKind::Undecided),
    /// or met a field that is [too large](crate::ErrorKind::TooLarge), ascending. There may be others.
    pub fn certified_roots(&self) -> &[Root] {
        self.found::<Vec<Root>>().map_or(&[], Vec::as_slice)
    }
}
