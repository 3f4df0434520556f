//! The stages of a solve: isolate each factor, keep what is in range, refine, and separate.

use std::cmp::Ordering;
use std::sync::Arc;

use aqir_core::{Bits, Bracket, IsolatedFactor};
use dashu_base::BitTest;

use super::merge::Twins;
use crate::error::Result;
use crate::options::{Range, Run};
use crate::root::{Owner, Place};
use crate::{
    Accuracy, Coverage, Dyadic, Error, ErrorKind, Options, Polynomial, RBig, Root, Strategy,
    decimal,
};

/// From this product of roots and bits on, the test for rational roots takes under a twentieth of
/// the refinement that it may save.
const EARLY_RATIONAL_WORK: Bits = 400;

pub(super) struct Found {
    pub(super) place: Place,
    pub(super) multiplicity: usize,
}

pub(super) struct Solve<'a> {
    pub(super) run: Run<'a>,
    /// The first question that was left open. The solve goes on, to hand back the other roots.
    open: Option<Error>,
}

/// Binary fractions around a range, much closer to its ends than these are to each other.
fn enlarged([low, high]: &Range) -> [Option<Dyadic>; 2] {
    let bits = 64
        + [low, high]
            .into_iter()
            .flatten()
            .map(|end| end.denominator().bit_len() as Bits)
            .sum::<Bits>();
    let floor = |end: &RBig| Dyadic::floor_of(end, bits).0.trimmed();
    [low.as_ref().map(floor), high.as_ref().map(|end| -floor(&-end))]
}

impl<'a> Solve<'a> {
    pub(super) fn new(options: &'a Options) -> Result<Self> {
        Ok(Self { run: options.start()?, open: None })
    }

    pub(super) fn is_decided(&self) -> bool {
        self.open.is_none()
    }

    /// `None` for a question that stays open, which is remembered.
    pub(super) fn decided<T>(&mut self, result: Result<T>) -> Result<Option<T>> {
        match result {
            Err(error) if error.kind() == ErrorKind::Undecided => {
                self.open.get_or_insert(error);
                Ok(None)
            }
            result => result.map(Some),
        }
    }

    /// The distinct roots in the range, in no particular order.
    pub(super) fn locate(&mut self, polynomial: &Polynomial, range: &Range) -> Result<Vec<Found>> {
        let outer = enlarged(range);
        let (mut found, mut unknown) = (Vec::new(), Vec::new());
        let mut may_coincide = polynomial.factors.len() > 1;
        for (factor, power) in &polynomial.factors {
            let Some(f) = factor.prepared(&self.run.limits)? else {
                return Err(Error::new(
                    ErrorKind::ZeroPolynomial,
                    "the polynomial is zero, so every number is a root",
                ));
            };
            let isolation =
                self.run.engine.isolate(&self.run, f, [outer[0].as_ref(), outer[1].as_ref()])?;
            if isolation.zero_multiplicity > 0 {
                // The next coefficient may hide another zero.
                may_coincide |= f.integer_terms().is_none();
                found.push(Found {
                    place: Place::Exact(RBig::ZERO),
                    multiplicity: power * isolation.zero_multiplicity,
                });
            }
            for part in isolation.factors {
                let multiplicity = power * part.multiplicity;
                found.extend(places(part).map(|place| Found { place, multiplicity }));
            }
            for (low, high) in isolation.undecided {
                let is_outside =
                    range[0].as_ref().is_some_and(|end| high.cmp_rational(end).is_le())
                        || range[1].as_ref().is_some_and(|end| low.cmp_rational(end).is_ge());
                if !is_outside {
                    let near = if low.sign() == high.sign() {
                        decimal::roughly(&low.midpoint(&high))
                    } else {
                        "0".into()
                    };
                    let question =
                        format!("whether a multiple root, close roots or none lie near {near}");
                    self.open.get_or_insert(Error::undecided(
                        question,
                        f.decision_bits(&self.run.limits).unwrap_or(0),
                    ));
                    unknown.push([low.to_rational(), high.to_rational()].map(Some));
                }
            }
        }
        if may_coincide {
            // A root that may lie on an end must stay until it has been compared with the others.
            found.retain_mut(|found| {
                !matches!(is_inside(&self.run, &mut found.place, range), Ok(false))
            });
            // Where one factor is undecided, so is the multiplicity of another's root.
            for zone in &unknown {
                found = self.retain(found, |run, place| Ok(!is_inside(run, place, zone)?))?;
            }
            found = self.merge(found, Twins::AddUp)?;
        }
        if *range != [None, None] {
            found = self.retain(found, |run, place| is_inside(run, place, range))?;
        }
        Ok(found)
    }

    /// Drops the roots that fail the test, and those for which it stays open.
    fn retain(
        &mut self,
        all: Vec<Found>,
        test: impl Fn(&Run<'_>, &mut Place) -> Result<bool>,
    ) -> Result<Vec<Found>> {
        let mut kept = Vec::with_capacity(all.len());
        for mut found in all {
            if self.decided(test(&self.run, &mut found.place))? == Some(true) {
                kept.push(found);
            }
        }
        Ok(kept)
    }

    /// Refines, sorts and separates distinct roots.
    pub(super) fn finish(mut self, mut found: Vec<Found>, coverage: Coverage) -> Result<Vec<Root>> {
        let Options { accuracy, strategy, .. } = *self.run.options;
        let (Accuracy::Absolute(bits) | Accuracy::Relative(bits)) = accuracy else {
            return Err(Error::invalid("this kind of accuracy does not apply to roots"));
        };
        self.run.limits.allow(bits)?;
        let mut groups: Vec<(Arc<Owner>, Vec<usize>)> = Vec::new();
        for (index, found) in found.iter().enumerate() {
            if let Place::Isolated(root) = &found.place {
                match groups.iter_mut().rev().find(|(owner, _)| Arc::ptr_eq(owner, &root.owner)) {
                    Some((_, members)) => members.push(index),
                    None => groups.push((root.owner.clone(), vec![index])),
                }
            }
        }
        for (owner, members) in &groups {
            if strategy == Strategy::Tuned
                && bits.saturating_mul(members.len() as Bits) >= EARLY_RATIONAL_WORK
                && let Some(deciding) = owner.deciding_bits().filter(|deciding| 2 * deciding < bits)
            {
                self.refine_group(
                    &mut found,
                    owner,
                    members,
                    (coverage, Accuracy::Absolute(deciding), strategy),
                )?;
            }
            let coverage = if self.is_decided() && owner.is_whole(members.len()) {
                coverage
            } else {
                Coverage::SomeRoots
            };
            self.refine_group(&mut found, owner, members, (coverage, accuracy, strategy))?;
        }
        if !self.is_decided() || matches!(accuracy, Accuracy::Relative(_)) {
            found = self.retain(found, |run, place| {
                place.refine(run, accuracy, Strategy::Tuned)?;
                place.detect_rational_within(run, bits).map(|()| true)
            })?;
        }
        let found = self.merge(found, Twins::AreOneRoot)?;
        let options = Arc::new(self.run.options.clone());
        let roots = found
            .into_iter()
            .map(|found| Root::new(found.place, found.multiplicity, options.clone()))
            .collect();
        match self.open {
            Some(error) => Err(error.with_roots(roots)),
            None => Ok(roots),
        }
    }

    /// Refines the roots of one owner together, so that they share threads and symmetry.
    fn refine_group(
        &mut self,
        found: &mut [Found],
        owner: &Owner,
        members: &[usize],
        task: (Coverage, Accuracy, Strategy),
    ) -> Result<()> {
        let bracket = |&index: &usize| match &found[index].place {
            Place::Isolated(root) => Some(root.bracket.clone()),
            Place::Exact(_) => None,
        };
        let mut brackets: Vec<Bracket> = members.iter().filter_map(bracket).collect();
        self.decided(self.run.engine.refine(&self.run, &owner.polynomial, &mut brackets, task))?;
        let mut brackets = brackets.into_iter();
        for &index in members {
            if let Place::Isolated(root) = &mut found[index].place
                && let Some(bracket) = brackets.next()
            {
                root.bracket = bracket;
                found[index].place.detect_rational(&self.run)?;
            }
        }
        Ok(())
    }
}

fn places(part: IsolatedFactor) -> impl Iterator<Item = Place> {
    let only = match part.polynomial.integer_terms() {
        Some([constant, lead]) if lead.power == 1 => Some(RBig::from_parts_signed(
            -constant.value.mid.mantissa(),
            lead.value.mid.mantissa().clone(),
        )),
        _ => None,
    };
    let owner = Owner::new(part.polynomial, part.brackets.len());
    part.brackets.into_iter().map(move |bracket| {
        only.clone().map_or_else(|| Place::isolated(owner.clone(), bracket), Place::Exact)
    })
}

/// Afterwards the root's interval lies inside the range, or outside it.
fn is_inside(run: &Run<'_>, place: &mut Place, [low, high]: &Range) -> Result<bool> {
    for (end, outside) in [(low, Ordering::Less), (high, Ordering::Greater)] {
        if let Some(end) = end
            && place.compare_to(run, end).map_err(Error::at_range_end)? == outside
        {
            return Ok(false);
        }
    }
    Ok(true)
}
