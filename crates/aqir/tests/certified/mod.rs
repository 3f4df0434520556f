//! The solver as a judge of the checker. The fuzz target `check` uses this too.

use aqir::{Options, Polynomial};
use aqir_check::Claim;

/// Panics unless the solver finds the roots that are claimed.
pub(crate) fn assert_true(claim: &Claim) {
    let (low, high) = claim.range();
    let options = Options::new().range(low.unwrap_or("-inf"), high.unwrap_or("inf"));
    let f = Polynomial::from_ascending(claim.coefficients()).unwrap();
    let roots = f.roots_with(&options).unwrap();
    assert_eq!(roots.len(), claim.roots().len(), "{claim}");
    for (root, (low, high, times)) in roots.iter().zip(claim.roots()) {
        assert!(*root >= low && *root <= high && root.multiplicity() == times, "{claim}");
        assert_eq!(f.count_roots(&Options::new().range(low, high)).unwrap(), 1, "{claim}");
    }
}
