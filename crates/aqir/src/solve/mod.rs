//! From a polynomial to its roots.

mod equality;
mod finish;
mod locate;
mod merge;
mod pipeline;
mod small;
mod trusted;

use aqir_core::Limits;
use pipeline::Solve;

use crate::error::Result;
use crate::number::Convert;
use crate::range::{Range, brief, closed_range};
use crate::root::Place;
use crate::{Coverage, Error, ErrorKind, Number, Options, Polynomial, Root};

impl Polynomial {
    /// The distinct real roots in ascending order, with the default [`Options`].
    ///
    /// # Errors
    ///
    /// As [`roots_with`](Self::roots_with).
    pub fn roots(&self) -> Result<Vec<Root>> {
        self.roots_with(&Options::new())
    }

    /// The distinct real roots in ascending order. Their closed intervals are disjoint, lie in the
    /// range unless the root is an irrational end of it, and meet the accuracy.
    ///
    /// With rational coefficients, a rational root is known exactly if its denominator has under
    /// half the bits that were asked for.
    ///
    /// # Errors
    ///
    /// If the polynomial is zero, an option is not valid, or a limit is reached. Transcendental
    /// coefficients leave multiple roots undecided, unless they were typed as powers.
    pub fn roots_with(&self, options: &Options) -> Result<Vec<Root>> {
        Solve::run(options, |mut solve| {
            let range = solve.run.range()?;
            let found = solve.locate(self, &range)?;
            let is_all = range == [None, None];
            solve.finish(found, if is_all { Coverage::AllRoots } else { Coverage::SomeRoots })
        })
    }

    /// The smallest root in the range, if there is one. The others are isolated, but not refined.
    ///
    /// ```
    /// use aqir::{Options, Polynomial};
    ///
    /// let polynomial: Polynomial = "x^3 - 2*x".parse()?;
    /// let first = polynomial.first_root(&Options::new().range(1, "inf"))?;
    /// assert!(first.is_some_and(|root| root == "sqrt(2)"));
    /// # Ok::<(), aqir::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`roots_with`](Self::roots_with), but roots beyond the first may stay undecided.
    pub fn first_root(&self, options: &Options) -> Result<Option<Root>> {
        Solve::run(options, |mut solve| {
            let range = solve.run.range()?;
            let mut first = solve.locate(self, &range).and_then(|all| solve.smallest(all))?;
            if let Some(found) = first.as_ref().filter(|_| !solve.is_decided()) {
                // The open question may lie beyond this root. A range that ends here will tell.
                let end = match &found.place {
                    Place::Exact(value) => value.clone().into(),
                    Place::Isolated(root) => root.bracket.high().clone().into(),
                };
                solve.open = None;
                let shorter = [range[0].clone(), Some(end)];
                first = solve.locate(self, &shorter).and_then(|all| solve.smallest(all))?;
            }
            Ok(solve.finish(Vec::from_iter(first), Coverage::SomeRoots)?.pop())
        })
    }

    /// The number of distinct real roots in the range. It refines none further than it must.
    ///
    /// # Errors
    ///
    /// As [`roots_with`](Self::roots_with).
    pub fn count_roots(&self, options: &Options) -> Result<usize> {
        Solve::run(options, |mut solve| {
            let found = solve.locate(self, &solve.run.range()?)?;
            if solve.is_decided() {
                Ok(found.len())
            } else {
                solve.finish(found, Coverage::SomeRoots).map(|roots| roots.len())
            }
        })
    }

    /// The one root in each closed interval, which this proves to hold no other. The results lie
    /// inside their intervals and come in ascending order; a root that two share comes once. The
    /// options' range is not used.
    ///
    /// ```
    /// use aqir::{ErrorKind, Options, Polynomial};
    ///
    /// let polynomial: Polynomial = "x^2 - 2".parse()?;
    /// let roots = polynomial.refine([(1, 2)], &Options::new().digits(50))?;
    /// assert_eq!(roots[0].to_decimal(5)?, "1.4142");
    /// let error = polynomial.refine([(-2, 2)], &Options::new()).unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::SeveralRoots);
    /// # Ok::<(), aqir::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If an interval holds no root or several, and as [`roots_with`](Self::roots_with).
    pub fn refine<N: Number>(
        &self,
        intervals: impl IntoIterator<Item = (N, N)>,
        options: &Options,
    ) -> Result<Vec<Root>> {
        Solve::run(options, |mut solve| {
            let mut found = Vec::new();
            for range in ranges(intervals, &solve.run.limits)? {
                let inside = solve.locate(self, &range)?;
                if solve.is_decided() || inside.len() > 1 {
                    require_one(inside.len(), &range)?;
                }
                found.extend(inside);
            }
            let found = solve.merge(found, merge::Twins::AreOneRoot)?;
            solve.finish(found, Coverage::SomeRoots)
        })
    }

    /// The paper's contract: refines roots whose intervals **you vouch for**, without isolating.
    ///
    /// Each open interval must hold exactly one root, a simple one, and they must be ascending and
    /// disjoint. `coverage` tells whether they hold all real roots, which the paper's normalization
    /// needs. If that is not so, the call fails, or each result holds a root but maybe also others.
    ///
    /// # Errors
    ///
    /// If an interval is seen not to be as promised, or a limit is reached.
    pub fn refine_trusted<N: Number>(
        &self,
        intervals: impl IntoIterator<Item = (N, N)>,
        coverage: Coverage,
        options: &Options,
    ) -> Result<Vec<Root>> {
        Solve::run(options, |mut solve| {
            let (found, are_together) =
                solve.trust(self, &ranges(intervals, &solve.run.limits)?)?;
            solve.finish(found, if are_together { coverage } else { Coverage::SomeRoots })
        })
    }
}

fn ranges<N: Number>(
    intervals: impl IntoIterator<Item = (N, N)>,
    limits: &Limits,
) -> Result<Vec<Range>> {
    let range = |(low, high): (N, N)| {
        closed_range([Convert::to_value(&low), high.to_value()], "interval", limits)
    };
    intervals.into_iter().map(range).collect()
}

fn require_one(count: usize, [low, high]: &Range) -> Result<()> {
    let low = low.as_ref().map_or("-inf".into(), brief);
    let high = high.as_ref().map_or("inf".into(), brief);
    let (kind, holds, advice) = match count {
        1 => return Ok(()),
        0 => (ErrorKind::NoRoot, "no root".into(), "widen it"),
        _ => (ErrorKind::SeveralRoots, format!("{count} roots"), "narrow it to one"),
    };
    Err(Error::new(
        kind,
        format!(
            "the interval [{low}, {high}] holds {holds}; {advice}, or ask for all roots in a range"
        ),
    ))
}
