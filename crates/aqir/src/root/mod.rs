//! A real root, as a number.

mod compare;
mod format;
mod mapped;
mod place;
mod rational;
mod traits;
mod value;

use std::cmp::Ordering;
use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use aqir_words::with_default_floats;
pub(crate) use place::{Definition, Isolated, Place};

use crate::error::Result;
use crate::number::Value;
use crate::options::Run;
use crate::{Accuracy, Dyadic, FromRational, Number, Options, Polynomial, RBig, Real};

/// A real root of a polynomial, known exactly or through an interval that holds no other.
///
/// Its methods refine the interval as far as they need to, and it stays refined. With rational or
/// algebraic coefficients every question has an exact answer. With transcendental ones, asking about
/// a tie may give [`ErrorKind::Undecided`](crate::ErrorKind::Undecided). Any method that returns a
/// `Result` may also reach a limit of the [`Options`] that the root was found with.
///
/// `==` and `<` compare it with any [`Number`] on the right, roots included. They ignore the limits,
/// and are false where that is undecided even so. It can be negated, and converts to a [`Real`] for
/// other arithmetic.
///
/// `{:.50}` prints 50 places after the point and `{:.50e}` the same in e-notation, correctly
/// rounded. `{}` prints 20 significant digits. Formatting cannot fail, so it ignores the limits,
/// and prints the interval for a root that cannot be told from zero or a tie. Rust allows no more
/// than 65,535 places there. [`to_decimal`](Self::to_decimal) and [`to_places`](Self::to_places)
/// give any number, and honour the limits.
///
/// ```
/// use std::cmp::Ordering;
/// use aqir::Polynomial;
///
/// let sqrt_2 = "x^2 - 2".parse::<Polynomial>()?.roots()?.remove(1);
/// let other = "x^4 - x^2 - 2".parse::<Polynomial>()?.roots()?.remove(1);
/// assert_eq!(sqrt_2.compare(&other)?, Ordering::Equal);
/// assert_eq!(sqrt_2.compare_to("99/70")?, Ordering::Less);
/// assert_eq!(sqrt_2.sign_of(&"x^3 - 2*x".parse()?)?, Ordering::Equal);
/// assert_eq!(sqrt_2.to_f64()?, std::f64::consts::SQRT_2);
/// # Ok::<(), aqir::Error>(())
/// ```
pub struct Root {
    place: Mutex<Place>,
    multiplicity: usize,
    options: Arc<Options>,
}

impl Root {
    pub(crate) fn new(place: Place, multiplicity: usize, options: Arc<Options>) -> Self {
        Self { place: Mutex::new(place), multiplicity, options }
    }

    pub(crate) fn place(&self) -> MutexGuard<'_, Place> {
        self.place.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Works on a copy, so that no lock is held meanwhile, and keeps whatever that gained.
    fn update<T>(&self, work: impl FnOnce(&mut Place) -> T) -> T {
        let mut copy = self.place().clone();
        let result = work(&mut copy);
        self.place().keep_better(copy);
        result
    }

    fn run<T>(&self, work: impl FnOnce(&mut Place, &Run<'_>) -> Result<T>) -> Result<T> {
        let run = self.options.start()?;
        with_default_floats(|| self.update(|place| work(place, &run)))
    }

    /// The same root, as refined as it is, with the backend, limits and observer of `options` for
    /// later calls. This frees it from a deadline that has passed, for one.
    #[must_use]
    pub fn with_options(self, options: &Options) -> Self {
        Self { options: Arc::new(options.clone()), ..self }
    }

    /// How many times it is a root. For a root that was deserialized, this is what was stored.
    pub fn multiplicity(&self) -> usize {
        self.multiplicity
    }

    /// A polynomial of which it is a simple root: a factor of the one that was solved, or a
    /// derivative. It need not be the minimal polynomial.
    pub fn defining_polynomial(&self) -> Polynomial {
        match &*self.place() {
            Place::Exact(x) => Polynomial::deferred(Ok(vec![
                Real::from(-x.numerator()),
                x.denominator().clone().into(),
            ])),
            Place::Isolated(root) => root.definition.to_polynomial(),
        }
    }

    /// A number that it shares with the roots that have the same polynomial in memory, while one of
    /// them lives, and whether that polynomial is one of a linear form and best kept as text.
    #[doc(hidden)]
    pub fn definition_identity(&self) -> Option<(usize, bool)> {
        let Place::Isolated(Isolated { definition, .. }) = &*self.place() else { return None };
        Some((definition.polynomial().identity(), definition.source.is_some()))
    }

    /// The closed interval that it is known to lie in. The ends are equal if it is known exactly.
    pub fn interval(&self) -> (RBig, RBig) {
        match &*self.place() {
            Place::Exact(value) => (value.clone(), value.clone()),
            Place::Isolated(root) => {
                (root.bracket.low().to_rational(), root.bracket.high().to_rational())
            }
        }
    }

    /// The [`interval`](Self::interval) in another crate's numbers.
    pub fn interval_as<T: FromRational>(&self) -> (T, T) {
        let (low, high) = self.interval();
        (T::from_rational(&low), T::from_rational(&high))
    }

    /// The [`interval`](Self::interval) as binary fractions, which is far quicker beyond 100,000
    /// bits. `None` if the root is known exactly.
    pub fn dyadic_interval(&self) -> Option<(Dyadic, Dyadic)> {
        match &*self.place() {
            Place::Exact(_) => None,
            Place::Isolated(root) => {
                Some((root.bracket.low().clone(), root.bracket.high().clone()))
            }
        }
    }

    /// Narrows the interval until it meets `accuracy`.
    ///
    /// # Errors
    ///
    /// If a limit is reached, or a relative accuracy is asked of a root that may be 0.
    pub fn refine(&self, accuracy: Accuracy) -> Result<()> {
        self.run(|place, run| place.refine(run, accuracy, run.options.strategy))
    }

    /// The nearest `f64`, with ties to even; infinite if the root is too large for one.
    ///
    /// # Errors
    ///
    /// If a limit is reached, or transcendental constants leave a tie undecided.
    pub fn to_f64(&self) -> Result<f64> {
        self.run(Place::find_f64)
    }

    /// Floats below and above the root, at most two steps apart. They are equal if the root is known
    /// to be a float. Unlike [`to_f64`](Self::to_f64), this has no tie to decide.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn to_f64_interval(&self) -> Result<(f64, f64)> {
        self.run(Place::find_f64_interval)
    }

    /// The root rounded to `places` places after the point, with ties to even.
    ///
    /// # Errors
    ///
    /// If a limit is reached, or transcendental constants leave a tie undecided.
    pub fn to_places(&self, places: usize) -> Result<String> {
        self.run(|place, run| {
            let decimal = place.find_places(run, places)?;
            Ok(format!("{}{}", if decimal.is_negative() { "-" } else { "" }, decimal.plain()))
        })
    }

    /// The root rounded to `digits` significant digits, with ties to even, plain or in e-notation.
    /// Both ends of the interval then round to it.
    ///
    /// # Errors
    ///
    /// If `digits` is 0, a limit is reached, or transcendental constants leave it undecided whether
    /// the root is 0 or on a tie.
    pub fn to_decimal(&self, digits: usize) -> Result<String> {
        self.run(|place, run| {
            let decimal = place.find_digits(run, digits)?;
            run.limits.check()?;
            Ok(decimal.signed(digits))
        })
    }

    /// The root as a fraction, or `None` if it is irrational.
    ///
    /// # Errors
    ///
    /// If a limit is reached. With transcendental coefficients it is undecided, unless the root is
    /// seen to be a short fraction.
    pub fn to_rational(&self) -> Result<Option<RBig>> {
        self.run(Place::find_rational)
    }

    /// Compares with another root, of any polynomial.
    ///
    /// # Errors
    ///
    /// If a limit is reached, or transcendental constants leave a tie undecided.
    pub fn compare(&self, other: &Self) -> Result<Ordering> {
        self.run(|place, run| other.update(|other| place.compare(run, other)))
    }

    /// Compares with any number, or an infinity.
    ///
    /// # Errors
    ///
    /// If `number` is neither, a limit is reached, or transcendental constants leave a tie undecided.
    pub fn compare_to(&self, number: impl Number) -> Result<Ordering> {
        if let Some(root) = number.as_root().and_then(|root| root.downcast_ref()) {
            return self.compare(root);
        }
        match number.to_value() {
            Value::Infinite { negative: true } => Ok(Ordering::Greater),
            Value::Infinite { negative: false } => Ok(Ordering::Less),
            value => self.run(|place, run| {
                place.compare_to_real(run, &value.into_real("a number to compare with")?)
            }),
        }
    }

    /// The sign of `polynomial` at this root, as the order of its value relative to zero.
    ///
    /// # Errors
    ///
    /// If a denominator is zero here, a limit is reached, or transcendental constants leave it
    /// undecided whether the value is zero.
    pub fn sign_of(&self, polynomial: &Polynomial) -> Result<Ordering> {
        self.run(|place, run| place.sign_of(run, polynomial))
    }

    /// A closed interval that holds the value of `polynomial` at this root, and meets `accuracy`.
    ///
    /// ```
    /// use aqir::{Accuracy, Polynomial, RBig, Real};
    ///
    /// let root = "x^2 - 2".parse::<Polynomial>()?.roots()?.remove(1);
    /// let (low, high) = root.value_of(&"x^4/2".parse()?, Accuracy::Absolute(100))?;
    /// assert!(low <= RBig::from(2) && RBig::from(2) <= high);
    /// # Ok::<(), aqir::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a denominator is zero here, a limit is reached, or a relative accuracy is asked of a value
    /// that may be zero. By default the ends may take 2^28 bits, and the work 2^23 bits more
    /// precision than was asked for.
    pub fn value_of(&self, polynomial: &Polynomial, accuracy: Accuracy) -> Result<(RBig, RBig)> {
        self.run(|place, run| {
            let value = place.value_of(run, polynomial, accuracy)?;
            Ok((value.low().to_rational(), value.high().to_rational()))
        })
    }
}

impl fmt::Debug for Root {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Root")
            .field("near", &format_args!("{}", with_default_floats(|| self.place().brief())))
            .field("multiplicity", &self.multiplicity)
            .finish_non_exhaustive()
    }
}

impl Clone for Root {
    fn clone(&self) -> Self {
        Self::new(self.place().clone(), self.multiplicity, self.options.clone())
    }
}
