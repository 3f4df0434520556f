//! The trace and the progress line, both on standard error.

use std::io::{self, Write};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use aqir::observe::{Event, Route};

use crate::failure::note;

const QUIET_FOR: Duration = Duration::from_secs(1);
const REDRAW_EVERY: Duration = Duration::from_millis(250);

pub(crate) fn trace(event: &Event<'_>) {
    let lower = |name: String| name.to_lowercase();
    note(&match event {
        Event::Piece { route: Route::Shift, low, .. } => {
            format!("isolate shift         to={:.6e}", low.to_f64())
        }
        Event::Piece { route, low, high, bits, .. } => {
            let (route, width) = (lower(format!("{route:?}")), (*high - *low).top());
            format!(
                "isolate {route:<13} from={:.6e} width<2^{width} precision={bits}",
                low.to_f64()
            )
        }
        // The line of the step itself follows that one.
        Event::Taken(Route::UnprovedSteps) => return,
        Event::Taken(route) => format!("route {}", lower(format!("{route:?}"))),
        Event::SquareFreeTest => "isolate square-free test".into(),
        Event::RootBound { gamma, .. } => format!("normalize: all roots are below 2^{gamma}"),
        Event::Normalized { root, bracket, .. } => {
            format!("root {root}  {:<13} width<2^{}", "normal", bracket.width().top())
        }
        Event::HandOver { root, bracket, .. } => {
            format!("root {root}  {:<13} width<2^{}", "hand-over", bracket.width().top())
        }
        Event::Step(step) => format!(
            "root {}  {:<13} N=2^{} width<2^{} precision={} backend={}",
            step.root,
            lower(format!("{:?}", step.kind)),
            step.log_n,
            step.after.width().top(),
            step.bits.max(step.secant_bits.unwrap_or(0)),
            step.backend.name,
        ),
        _ => return,
    });
}

#[derive(Clone, Copy)]
enum Stage {
    Starting,
    Isolating { bits: i64 },
    Refining { root: usize, bits: i64 },
    Lines(u64),
}

/// A status line that appears after a second, and goes when this is dropped.
pub(crate) struct Progress {
    stage: Arc<Mutex<Stage>>,
    painter: Option<(Sender<()>, JoinHandle<()>)>,
}

fn set(stage: &Mutex<Stage>, new: Stage) {
    *stage.lock().unwrap_or_else(PoisonError::into_inner) = new;
}

impl Progress {
    pub(crate) fn start() -> Self {
        let stage = Arc::new(Mutex::new(Stage::Starting));
        let (shown, started, (stop, stopped)) = (stage.clone(), Instant::now(), channel());
        let painter = std::thread::spawn(move || {
            let draw = |line: &str| drop(write!(io::stderr(), "\r\x1b[K{line}"));
            let mut wait = QUIET_FOR;
            while stopped.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                let doing = match *shown.lock().unwrap_or_else(PoisonError::into_inner) {
                    Stage::Starting => "working".into(),
                    Stage::Isolating { bits } => format!("isolating roots at {bits} bits"),
                    Stage::Refining { root, bits } => {
                        format!("refining root {}: {bits} bits so far", root + 1)
                    }
                    Stage::Lines(count) => format!("{count} lines done"),
                };
                draw(&format!("{:.0} s: {doing}", started.elapsed().as_secs_f64()));
                wait = REDRAW_EVERY;
            }
            if wait == REDRAW_EVERY {
                draw("");
            }
        });
        Self { stage, painter: Some((stop, painter)) }
    }

    pub(crate) fn observer(&self) -> impl Fn(&Event<'_>) + Send + Sync + 'static {
        let stage = self.stage.clone();
        move |event| match *event {
            Event::Piece { bits, .. } => set(&stage, Stage::Isolating { bits }),
            Event::Step(step) => set(
                &stage,
                Stage::Refining { root: step.root, bits: (-step.after.width().top()).max(0) },
            ),
            _ => {}
        }
    }

    pub(crate) fn count_lines(&self, count: u64) {
        set(&self.stage, Stage::Lines(count));
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((stop, painter)) = self.painter.take() {
            drop(stop);
            let _ = painter.join();
        }
    }
}
