//! A route to force or to turn off.

use aqir_core::{Route, Routes};

use super::tape::Tape;
use crate::show::Show;

#[derive(Clone, Copy)]
pub(crate) enum Switch {
    None,
    Force(Route),
    Off(Route),
}

impl Switch {
    /// For one of the routes that `is_eligible`.
    pub(crate) fn draw(tape: &mut Tape<'_>, is_eligible: impl Fn(&Route) -> bool) -> Self {
        let routes: Vec<_> = Route::ALL.iter().copied().filter(is_eligible).collect();
        match (tape.between(0, 7), tape.pick(&routes)) {
            (0, _) => Self::None,
            // Nothing comes after these two.
            (1..=5, route) | (_, route @ (Route::Descartes | Route::Aqir)) => Self::Force(route),
            (_, route) => Self::Off(route),
        }
    }

    pub(crate) fn route(self) -> Option<Route> {
        match self {
            Self::None => None,
            Self::Force(route) | Self::Off(route) => Some(route),
        }
    }

    pub(crate) fn applied_to(self, routes: Routes) -> Routes {
        match self {
            Self::None => routes,
            Self::Force(route) => routes.forcing(route),
            Self::Off(route) => routes.without(route),
        }
    }
}

impl Show for Switch {
    fn show(&self) -> String {
        match self {
            Self::None => String::new(),
            Self::Force(route) => format!(", forced onto the route {route:?}"),
            Self::Off(route) => format!(", without the route {route:?}"),
        }
    }
}
