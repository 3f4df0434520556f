//! The names of the routes, and the switches with which tests force one or turn one off.

/// Declares [`Route`] together with its list, so that no route can be missing from that.
macro_rules! routes {
    ($($(#[$about:meta])* $name:ident = $number:literal,)*) => {
        /// A method of isolation or refinement.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Route {
            $($(#[$about])* $name = $number,)*
        }

        impl Route {
            /// Every route. Within a stage, an earlier one has the first say.
            #[doc(hidden)]
            pub const ALL: &[Self] = &[$(Self::$name),*];

            /// Its name, as the table of routes has it.
            #[doc(hidden)]
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$name => stringify!($name),)*
                }
            }
        }
    };
}

routes! {
    #[doc(hidden)]
    LinearForm = 6,
    #[doc(hidden)]
    Floats = 7,
    #[doc(hidden)]
    FloatPowers = 8,
    #[doc(hidden)]
    Discriminant = 21,
    #[doc(hidden)]
    RationalRoots = 9,
    /// The origin moves to this point, the mean of a crowd of roots.
    Shift = 0,
    #[doc(hidden)]
    Binomial = 10,
    #[doc(hidden)]
    PowerOfX = 11,
    #[doc(hidden)]
    EndSigns = 12,
    /// Short local expansions of a polynomial that is ill-conditioned in the power basis.
    Models = 5,
    /// Counting sign changes up to Descartes' bound.
    SignChanges = 2,
    /// Taylor forms at low precision.
    Taylor = 1,
    /// A Newton step of NewDsc, which has closed in on a cluster.
    Cluster = 4,
    /// Descartes' rule with bisection.
    Descartes = 3,
    #[doc(hidden)]
    EarlyRationals = 13,
    #[doc(hidden)]
    Formula = 14,
    #[doc(hidden)]
    LockStep = 15,
    #[doc(hidden)]
    Mirror = 16,
    #[doc(hidden)]
    Ladder = 20,
    #[doc(hidden)]
    UnprovedSteps = 17,
    #[doc(hidden)]
    Newton = 18,
    #[doc(hidden)]
    Aqir = 19,
}

/// Which routes a solve may take.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Routes {
    forced: u32,
    off: u32,
}

impl Routes {
    /// Takes each route where that pays.
    pub const ALL: Self = Self { forced: 0, off: 0 };

    /// Never takes `route`. The last of each stage, `Descartes` and `Aqir`, stay: nothing else ends.
    #[must_use]
    pub const fn without(self, route: Route) -> Self {
        Self { off: self.off | 1 << route as u32, ..self }
    }

    /// Takes `route` wherever it is valid, and none that would have the first say in its stage.
    #[must_use]
    pub fn forcing(self, route: Route) -> Self {
        let earlier = Route::ALL.iter().rev().skip_while(|&&other| other != route).skip(1);
        let same_stage = earlier.take_while(|&&other| other != Route::Descartes);
        let routes = same_stage.copied().fold(self, Self::without);
        Self { forced: routes.forced | 1 << route as u32, ..routes }
    }

    /// Whether to take a route that is valid here. `pays` is the default's choice.
    #[inline]
    pub fn takes(self, route: Route, pays: impl FnOnce() -> bool) -> bool {
        self.off >> route as u32 & 1 == 0 && (self.forced >> route as u32 & 1 == 1 || pays())
    }

    /// Whether to take a route that always pays.
    #[inline]
    pub fn allows(self, route: Route) -> bool {
        self.takes(route, || true)
    }

    /// Whether a route is to be taken even where it does not pay.
    #[inline]
    pub fn forces(self, route: Route) -> bool {
        self.takes(route, || false)
    }
}
