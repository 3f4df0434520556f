//! The expression graph. Its depth is not limited by the stack: only dropping a root recurses, into
//! the roots among its coefficients, and their nesting has a limit.

use std::collections::HashSet;
use std::hash::{Hash, Hasher};
use std::mem;
use std::sync::{Arc, LazyLock, Mutex, OnceLock, PoisonError};

use aqir_core::{Ball, Bits, Bracket, Dyadic, IBig, Polynomial, RBig};
use num_traits::Zero;

/// A real constant, held as the expression that defines it. Clones share it and its cache.
///
/// Building one never fails. An expression without a real value, such as `1/0` or `ln(-1)`,
/// reports that from [`enclose`](Self::enclose), even when it is multiplied by zero.
///
/// A constant is *algebraic* if it is built from fractions by the four operations, rational powers,
/// `sin`, `cos` and `tan` of rational multiples of π, and real roots of polynomials with such
/// coefficients. Its [`sign`](Self::sign) is always decided, zero included.
///
/// `==`, `Hash`, `is_zero` and `is_one` look at the expression alone. They compute nothing, so they
/// never give up and never change: equal expressions have equal values, but `!=` says nothing about
/// the values. [`compare`](Self::compare) compares those, and reports an error if it gives up.
///
/// `Display` prints the expression, not its digits, and `{:#.60}` clips it to 60 bytes. A root whose
/// index cannot be decided, or in a clipped text not within 0.1 s, prints as `root(…, near 1.5)`,
/// which no reader accepts.
#[derive(Clone)]
pub struct Real(Arc<Node>);

struct Node {
    form: Form,
    known: Known,
    hash: u64,
    depth: usize,
    is_algebraic: bool,
    /// How deeply roots of polynomials are nested in it.
    tower_height: usize,
    cache: Mutex<Option<Cached>>,
}

/// An enclosure, and the working precision that gave it. An exact one has `Bits::MAX`.
pub(crate) type Cached = (Arc<Ball>, Bits);

pub(crate) enum Form {
    Rational(RBig),
    Pi,
    Oracle(Box<dyn Fn(Bits) -> Dyadic + Send + Sync>),
    Root(Box<RootOf>),
    Unary(Function, [Real; 1]),
    Binary(Operator, [Real; 2]),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Function {
    Exp,
    Ln,
    Sin,
    Cos,
    Atan,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Operator {
    Add,
    Multiply,
    Power,
}

/// What the form alone proves about the value. Each case implies those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Known {
    Nothing,
    Defined,
    NonZero,
    Positive,
}

/// A polynomial that is not zero. Clones share its data.
#[derive(Clone, Debug)]
pub struct Equation {
    pub(crate) polynomial: Polynomial,
    /// `None` for integers, which `polynomial` holds exactly.
    pub(crate) reals: Option<Arc<[Real]>>,
    pub(crate) is_algebraic: bool,
}

impl Equation {
    /// What the solver works on.
    pub fn polynomial(&self) -> &Polynomial {
        &self.polynomial
    }

    /// How many coefficients are not plainly zero.
    pub(crate) fn term_count(&self) -> usize {
        match &self.reals {
            Some(reals) => reals.iter().filter(|a| !a.is_zero()).count(),
            None => self.polynomial.integer_terms().map_or(0, <[_]>::len),
        }
    }

    /// Whether every question about it has an answer.
    pub fn is_algebraic(&self) -> bool {
        self.is_algebraic
    }

    /// The coefficients, constant term first.
    pub fn coefficients(&self) -> Arc<[Real]> {
        self.reals.clone().unwrap_or_else(|| {
            let zero = Real::zero();
            let real = |value: IBig| if value.is_zero() { zero.clone() } else { value.into() };
            self.polynomial.to_integers().into_iter().flatten().map(real).collect()
        })
    }
}

/// A simple real root of a polynomial.
pub(crate) struct RootOf {
    pub(crate) equation: Equation,
    pub(crate) coefficients: Arc<[Real]>,
    /// The bracket as it was given. A proof may narrow `bracket` until its ends are a burden.
    pub(crate) given: Bracket,
    pub(crate) bracket: Mutex<Bracket>,
    /// The polynomial that it is printed with. It may be a multiple root of that one.
    pub(crate) shown: Arc<[Real]>,
    /// Its place among the distinct real roots of `shown`, from 1.
    pub(crate) index: OnceLock<usize>,
    pub(crate) tower_height: usize,
}

/// The tower height of a root of the polynomial with these coefficients.
pub(crate) fn height_above(coefficients: &[Real]) -> usize {
    1 + coefficients.iter().map(Real::tower_height).max().unwrap_or(0)
}

impl RootOf {
    pub(crate) fn new(equation: &Equation, bracket: Bracket) -> Self {
        let coefficients = equation.coefficients();
        Self {
            tower_height: height_above(&coefficients),
            equation: equation.clone(),
            shown: coefficients.clone(),
            coefficients,
            given: bracket.clone(),
            bracket: Mutex::new(bracket),
            index: OnceLock::new(),
        }
    }

    pub(crate) fn bracket(&self) -> Bracket {
        self.bracket.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub(crate) fn known(&self) -> Known {
        match self.bracket() {
            bracket if bracket.low().sign().is_ge() => Known::Positive,
            bracket if bracket.high().sign().is_le() => Known::NonZero,
            _ => Known::Defined,
        }
    }

    /// Whether both are one root, given that they have one polynomial. The overlap of their brackets
    /// then holds a root, and so both, exactly if the sign changes across it.
    fn is_same_root(&self, other: &Self) -> bool {
        let (a, b) = (self.bracket(), other.bracket());
        let left = if a.low() > b.low() { &a } else { &b };
        let right = if a.high() < b.high() { &a } else { &b };
        left.low() < right.high() && left.low_sign() == right.low_sign()
    }
}

impl Form {
    pub(crate) fn operands(&self) -> &[Real] {
        match self {
            Self::Unary(_, operands) => operands,
            Self::Binary(_, operands) => operands,
            _ => &[],
        }
    }

    /// The `t` for which this is `cos(2πt)`, if it is a sine or cosine of a rational multiple of π.
    pub(crate) fn as_cosine(&self) -> Option<RBig> {
        let Self::Unary(function @ (Function::Sin | Function::Cos), [angle]) = self else {
            return None;
        };
        let (half_turns, rest) = angle.split();
        let quarter_turns =
            half_turns * RBig::from(2) - RBig::from(u8::from(*function == Function::Sin));
        matches!(rest?.form(), Self::Pi).then(|| quarter_turns / RBig::from(4))
    }

    fn is_algebraic(&self) -> bool {
        match self {
            Self::Rational(_) => true,
            Self::Root(root) => root.coefficients.iter().all(Real::is_algebraic),
            Self::Binary(Operator::Power, [x, y]) => x.is_algebraic() && y.as_rational().is_some(),
            Self::Binary(_, operands) => operands.iter().all(Real::is_algebraic),
            _ => self.as_cosine().is_some(),
        }
    }

    fn tower_height(&self) -> usize {
        match self {
            Self::Root(root) => root.tower_height,
            _ => self.operands().iter().map(Real::tower_height).max().unwrap_or(0),
        }
    }

    fn known(&self) -> Known {
        use Known::{Defined, NonZero, Nothing, Positive};
        let weakest = self.operands().iter().map(Real::known).min().unwrap_or(Defined);
        match self {
            _ if weakest == Nothing => Nothing,
            Self::Root(root) => root.known(),
            Self::Rational(value) if value.is_zero() => Defined,
            Self::Rational(value) if *value.numerator() < IBig::ZERO => NonZero,
            Self::Rational(_) | Self::Pi | Self::Unary(Function::Exp, _) => Positive,
            Self::Unary(Function::Ln, _) if weakest != Positive => Nothing,
            // These are transcendental at every rational that they do not simplify.
            Self::Unary(_, [argument]) if argument.as_rational().is_some() => NonZero,
            Self::Binary(Operator::Add, _) if weakest == Positive => Positive,
            Self::Binary(Operator::Multiply, _) => weakest,
            Self::Binary(Operator::Power, [base, exponent]) => {
                match (base.known(), exponent.as_rational().filter(|n| n.is_int())) {
                    (known @ Positive, _) | (known @ NonZero, Some(_)) => known,
                    (_, Some(_)) if exponent.known() == Positive => Defined,
                    _ => Nothing,
                }
            }
            _ => Defined,
        }
    }

    /// A hash of everything but the operands.
    fn label(&self) -> u64 {
        let low = |words: &[u64]| words.first().map_or(0, |&w| mix(words.len() as u64, w));
        match self {
            Self::Rational(value) => {
                let (sign, words) = value.numerator().as_sign_words();
                mix(mix(sign as u64, low(words)), low(value.denominator().as_words()))
            }
            Self::Pi => 1,
            Self::Oracle(_) => 2,
            Self::Root(root) => root.coefficients.iter().fold(3, |hash, a| mix(hash, a.0.hash)),
            Self::Unary(function, _) => 8 + *function as u64,
            Self::Binary(operator, _) => 16 + *operator as u64,
        }
    }
}

fn mix(state: u64, word: u64) -> u64 {
    (state.rotate_left(23) ^ word).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

impl Real {
    /// The constant π. Its digits are cached for the whole process.
    pub fn pi() -> Self {
        static PI: LazyLock<Real> = LazyLock::new(|| Real::new(Form::Pi));
        PI.clone()
    }

    /// Euler's number, `exp(1)`. Its digits are cached for the whole process.
    pub fn e() -> Self {
        static E: LazyLock<Real> = LazyLock::new(|| Real::unary(Function::Exp, &Real::from(1)));
        E.clone()
    }

    /// The number that `oracle` approximates: `oracle(bits)` must lie within `2^-bits` of it.
    ///
    /// Answers that are seen to contradict each other are reported as an error, but no check can
    /// prove an oracle right. The result is equal only to its own clones.
    ///
    /// ```
    /// use aqir_core::{Dyadic, IBig, Limits};
    /// use aqir_real::Real;
    ///
    /// let third = Real::from_fn(|bits| Dyadic::new((IBig::ONE << bits as usize) / 3, -bits));
    /// let ball = (third * Real::from(3)).enclose(100, &Limits::default())?;
    /// assert!(ball.low() <= Dyadic::ONE && Dyadic::ONE <= ball.high());
    /// # Ok::<(), aqir_core::Error>(())
    /// ```
    pub fn from_fn(oracle: impl Fn(Bits) -> Dyadic + Send + Sync + 'static) -> Self {
        Self::new(Form::Oracle(Box::new(oracle)))
    }

    /// The exact value, if the expression simplified to a fraction as it was built.
    ///
    /// `None` does not prove a number irrational. Powers above 2^25 bits also stay unevaluated,
    /// and so do fractions whose reduction would need a gcd of numbers above 2^18 bits.
    pub fn as_rational(&self) -> Option<&RBig> {
        match self.form() {
            Form::Rational(value) => Some(value),
            _ => None,
        }
    }

    pub(crate) fn new(form: Form) -> Self {
        let operands = form.operands();
        let hash = operands.iter().fold(form.label(), |hash, operand| mix(hash, operand.0.hash));
        let depth = operands.iter().map(|operand| operand.depth() + 1).max().unwrap_or(0);
        let (known, is_algebraic, tower_height) =
            (form.known(), form.is_algebraic(), form.tower_height());
        let cache = Mutex::new(None);
        Self(Arc::new(Node { form, known, hash, depth, is_algebraic, tower_height, cache }))
    }

    /// Whether it is built as an algebraic constant is.
    #[doc(hidden)]
    pub fn is_algebraic(&self) -> bool {
        self.0.is_algebraic
    }

    pub(crate) fn tower_height(&self) -> usize {
        self.0.tower_height
    }

    /// Each distinct expression that `parts` leads to from here, after its own parts.
    pub(crate) fn in_post_order<'a>(
        &'a self,
        parts: impl Fn(&'a Self) -> &'a [Self],
    ) -> Vec<&'a Self> {
        self.in_post_order_by(|node| node, parts)
    }

    /// As [`in_post_order`](Self::in_post_order), where nodes are distinct if their keys are.
    pub(crate) fn in_post_order_by<'a, K: Eq + Hash>(
        &'a self,
        key: impl Fn(&'a Self) -> K,
        parts: impl Fn(&'a Self) -> &'a [Self],
    ) -> Vec<&'a Self> {
        let mut seen = HashSet::new();
        let (mut order, mut pending) = (Vec::new(), vec![(self, false)]);
        while let Some((node, are_parts_done)) = pending.pop() {
            if are_parts_done {
                order.push(node);
            } else if seen.insert(key(node)) {
                pending.push((node, true));
                pending.extend(parts(node).iter().map(|part| (part, false)));
            }
        }
        order
    }

    pub(crate) fn unary(function: Function, argument: &Self) -> Self {
        Self::new(Form::Unary(function, [argument.clone()]))
    }

    pub(crate) fn binary(operator: Operator, left: &Self, right: &Self) -> Self {
        Self::new(Form::Binary(operator, [left.clone(), right.clone()]))
    }

    pub(crate) fn form(&self) -> &Form {
        &self.0.form
    }

    pub(crate) fn known(&self) -> Known {
        self.0.known
    }

    pub(crate) fn depth(&self) -> usize {
        self.0.depth
    }

    /// Tells apart equal expressions that were built separately, and so have separate caches.
    pub(crate) fn address(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    pub(crate) fn is_shared(&self) -> bool {
        Arc::strong_count(&self.0) > 1
    }

    pub(crate) fn cached(&self) -> Option<Cached> {
        self.0.cache.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub(crate) fn remember(&self, ball: &Ball, precision: Bits) {
        // A pass at another precision might not find the exact value again.
        let precision = if ball.radius.is_zero() { Bits::MAX } else { precision };
        let mut cache = self.0.cache.lock().unwrap_or_else(PoisonError::into_inner);
        if cache.as_ref().is_none_or(|(_, held)| *held < precision) {
            *cache = Some((Arc::new(ball.clone()), precision));
        }
    }

    /// Drops the cached enclosure unless it is exact, and returns the precision that it had.
    pub(crate) fn forget(&self) -> Option<Bits> {
        let mut cache = self.0.cache.lock().unwrap_or_else(PoisonError::into_inner);
        cache.take_if(|(_, held)| *held < Bits::MAX).map(|(_, held)| held)
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        let mut orphans = Vec::new();
        let mut form = mem::replace(&mut self.form, Form::Pi);
        loop {
            let mut adopt = |operand: Real| {
                if let Some(mut node) = Arc::into_inner(operand.0).filter(|node| node.depth > 0) {
                    orphans.push(mem::replace(&mut node.form, Form::Pi));
                }
            };
            match form {
                Form::Unary(_, [argument]) => adopt(argument),
                Form::Binary(_, operands) => operands.into_iter().for_each(adopt),
                _ => {}
            }
            let Some(next) = orphans.pop() else { return };
            form = next;
        }
    }
}

impl PartialEq for Real {
    fn eq(&self, other: &Self) -> bool {
        if self.0.hash != other.0.hash {
            return false;
        }
        // Shared parts are compared once, or repeated squaring and nested roots would take
        // exponential time.
        let mut seen = HashSet::new();
        let mut pending = vec![(self, other)];
        while let Some((a, b)) = pending.pop() {
            let pair = (a.address(), b.address());
            let is_small = a.depth() <= 2 && a.tower_height() == 0;
            if pair.0 == pair.1 || !is_small && !seen.insert(pair) {
                continue;
            }
            let alike = match (a.form(), b.form()) {
                (Form::Rational(x), Form::Rational(y)) => x == y,
                (Form::Unary(f, _), Form::Unary(g, _)) => f == g,
                (Form::Binary(f, _), Form::Binary(g, _)) => f == g,
                (Form::Root(x), Form::Root(y)) => {
                    pending.extend(x.coefficients.iter().zip(&*y.coefficients));
                    x.coefficients.len() == y.coefficients.len() && x.is_same_root(y)
                }
                // There is one node for π, and one for each oracle.
                _ => false,
            };
            if !alike {
                return false;
            }
            pending.extend(a.form().operands().iter().zip(b.form().operands()));
        }
        true
    }
}

impl Eq for Real {}

impl Hash for Real {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}
