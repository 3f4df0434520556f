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
