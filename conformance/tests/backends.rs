//! aqir's own backends and their chains, enrolled as a stranger's would be.

use aqir_conformance::enrol;
use aqir_core::Fallback;
use aqir_dyadic::FixedPoint;
use aqir_f64::HardwareFloat;
#[cfg(feature = "inari")]
use aqir_inari::Inari;
#[cfg(feature = "mpfr")]
use aqir_mpfr::Mpfr;

enrol!(dyadic, FixedPoint::new());
enrol!(f64_alone, HardwareFloat);
enrol!(f64_dyadic, Fallback(HardwareFloat, FixedPoint::new()));

#[cfg(feature = "mpfr")]
enrol!(mpfr, Mpfr);
#[cfg(feature = "mpfr")]
enrol!(f64_mpfr, Fallback(HardwareFloat, Mpfr));
#[cfg(feature = "mpfr")]
enrol!(f64_dyadic_mpfr, Fallback(HardwareFloat, Fallback(FixedPoint::up_to(192), Mpfr)));

#[cfg(feature = "inari")]
enrol!(inari_alone, Inari);
#[cfg(feature = "inari")]
enrol!(inari_dyadic, Fallback(Inari, FixedPoint::new()));

/// Cases that have failed, whatever the seed may draw.
mod regressions {
    use aqir_conformance::{Config, laws};

    use super::FixedPoint;

    #[test]
    fn tuned_keeps_a_guess_that_rounds_to_zero() {
        let case = Config::single_case(&[0, 20, 200, 244, 0, 0, 0, 0, 0, 0, 0, 86, 0, 0, 171, 63]);
        assert_eq!(
            laws::tuned_converges_quadratically(&FixedPoint::new(), &case).unwrap().checked,
            1
        );
    }

    #[test]
    fn tuned_does_not_start_from_an_estimate_of_zero() {
        let case = Config::single_case(&[0, 0, 0, 0, 0, 86, 102, 0, 0, 0, 0, 0, 171, 0, 59]);
        assert_eq!(laws::worst_oracle_is_enough(&FixedPoint::new(), &case).unwrap().checked, 1);
    }

    #[test]
    fn tuned_leaves_the_first_precision_on_its_way_to_zero() {
        let bytes = [
            0, 142, 171, 37, 0, 86, 106, 0, 64, 0, 171, 29, 0, 128, 0, 0, 0, 0, 171, 20, 0, 228, 0,
            0, 86, 0, 0, 0, 0, 84, 117,
        ];
        let report =
            laws::tuned_converges_quadratically(&FixedPoint::new(), &Config::single_case(&bytes));
        assert_eq!(report.unwrap().checked, 1);
    }

    #[test]
    fn tuned_does_not_dwell_in_the_noise_of_a_cluster() {
        let bytes = [
            0, 16, 86, 68, 128, 251, 171, 0, 0, 171, 86, 86, 0, 0, 0, 0, 0, 0, 0, 86, 0, 0, 171,
            145,
        ];
        let report =
            laws::tuned_converges_quadratically(&FixedPoint::new(), &Config::single_case(&bytes));
        assert_eq!(report.unwrap().checked, 1);
    }

    #[test]
    #[cfg(feature = "mpfr")]
    fn tuned_converges_when_mpfr_takes_over() {
        let bytes = [
            0, 99, 0, 0, 0, 86, 0, 0, 0, 0, 128, 162, 43, 42, 0, 171, 86, 81, 0, 0, 86, 0, 128,
            171, 143, 0, 128, 0, 0, 0, 0, 64,
        ];
        let chain = super::Fallback(super::HardwareFloat, super::Mpfr);
        let report = laws::tuned_converges_quadratically(&chain, &Config::single_case(&bytes));
        assert_eq!(report.unwrap().checked, 1);
    }

    #[test]
    #[cfg(feature = "mpfr")]
    fn a_fine_slope_does_not_use_the_coarse_values_powers() {
        let bytes = [0, 0, 49, 192, 0, 0, 0, 154, 0, 0, 0, 0, 0, 0, 29, 36, 0, 0, 0, 0, 128, 86];
        assert_eq!(
            laws::kernels_are_tight(&super::Mpfr, &Config::single_case(&bytes)).unwrap().checked,
            1
        );
    }

    #[test]
    fn bernstein_does_not_magnify_the_radii_of_coefficients() {
        let bytes =
            [171, 64, 19, 0, 192, 86, 86, 171, 0, 0, 0, 0, 192, 192, 115, 145, 2, 6, 0, 103];
        let report = laws::kernels_are_tight(&FixedPoint::new(), &Config::single_case(&bytes));
        assert_eq!(report.unwrap().checked, 1);
    }
}
