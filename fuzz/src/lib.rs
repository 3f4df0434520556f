//! What the fuzz targets share.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

pub mod formats;

use aqir_core::{Fallback, IntervalBackend};
use aqir_dyadic::FixedPoint;
use aqir_f64::HardwareFloat;

/// Something to do with a backend of any type.
pub trait Task {
    /// Does it.
    fn run<B: IntervalBackend>(&mut self, backend: &B);
}

/// Runs `task` on each backend and chain that was built, or only on the one that `choice` picks.
pub fn with_backends<T: Task>(choice: Option<u8>, task: &mut T) {
    let all: &[fn(&mut T)] = &[
        |task| task.run(&FixedPoint::new()),
        |task| task.run(&HardwareFloat),
        |task| task.run(&Fallback(HardwareFloat, FixedPoint::new())),
        #[cfg(feature = "mpfr")]
        |task| task.run(&aqir_mpfr::Mpfr),
        #[cfg(feature = "mpfr")]
        |task| task.run(&Fallback(HardwareFloat, aqir_mpfr::Mpfr)),
        #[cfg(feature = "mpfr")]
        |task| {
            task.run(&Fallback(HardwareFloat, Fallback(FixedPoint::up_to(192), aqir_mpfr::Mpfr)))
        },
        #[cfg(feature = "inari")]
        |task| task.run(&aqir_inari::Inari),
        #[cfg(feature = "inari")]
        |task| task.run(&Fallback(aqir_inari::Inari, FixedPoint::new())),
    ];
    match choice {
        Some(choice) => all[usize::from(choice) % all.len()](task),
        None => all.iter().for_each(|run| run(task)),
    }
}

/// A target whose input is a backend, one of these laws, and the bytes of one case for it.
#[macro_export]
macro_rules! fuzz_laws {
    ($($law:ident),+ $(,)? $(; $other:expr)*) => {
        struct Case<'a>(u8, &'a [u8]);

        impl $crate::Task for Case<'_> {
            fn run<B: aqir_core::IntervalBackend>(&mut self, backend: &B) {
                let laws: &[fn(&B, &aqir_conformance::Config) -> _] =
                    &[$(aqir_conformance::laws::$law::<B>,)+ $($other),*];
                let config = aqir_conformance::Config::single_case(self.1);
                laws[usize::from(self.0) % laws.len()](backend, &config).unwrap();
            }
        }

        libfuzzer_sys::fuzz_target!(|data: &[u8]| {
            if let [backend, law, case @ ..] = data {
                $crate::with_backends(Some(*backend), &mut Case(*law, case));
            }
        });
    };
}
