//! Whole problems, shaped to take each route of isolation.

use aqir_core::{Accuracy, Bits, Dyadic, IBig, RBig};

use super::tape::integer;
use super::{KnownRoots, Tape};
use crate::ExactRoots;
use crate::exact::polynomial::expand;
use crate::show::Show;
use crate::shrink::{Case, Fails, attempt, replace, toward};

/// The first few are of low degree.
pub(crate) const SHAPES: [&str; 9] = [
    "known roots",
    "dense",
    "repeated roots",
    "g(x^k)",
    "Mignotte",
    "sparse",
    "many real roots",
    "high degree",
    "crowd",
];

#[derive(Clone)]
pub(crate) struct Problem {
    pub(crate) shape: &'static str,
    /// Factors, constant term first, and their powers.
    pub(crate) product: Vec<(Vec<IBig>, usize)>,
    pub(crate) range: [Option<Dyadic>; 2],
    pub(crate) accuracy: Accuracy,
}

fn from_terms(terms: &[(i64, i64)]) -> Vec<IBig> {
    let mut p = Vec::new();
    for &(power, coefficient) in terms {
        p.resize(p.len().max(power as usize + 1), IBig::ZERO);
        p[power as usize] += coefficient;
    }
    p
}

fn inflated(p: &[IBig], stride: usize) -> Vec<IBig> {
    let term = |i: usize| if i.is_multiple_of(stride) { p[i / stride].clone() } else { IBig::ZERO };
    (0..=(p.len() - 1) * stride).map(term).collect()
}

/// `p(inner(x))`.
fn composed(p: &[IBig], inner: &[IBig]) -> Vec<IBig> {
    p.iter().rev().skip(1).fold(p[p.len() - 1..].to_vec(), |sum, a| {
        let mut next = expand(&[(sum, 1), (inner.to_vec(), 1)]);
        next[0] += a;
        next
    })
}

fn dense(tape: &mut Tape<'_>, most_degree: i64, most_length: Bits) -> Vec<IBig> {
    let (degree, length, mut noise) =
        (tape.between(0, most_degree), tape.small(most_length), tape.noise());
    let mut coefficient = || {
        let length = noise.i64(1..=length + 3);
        integer(&mut noise, length)
    };
    (0..=degree).map(|_| coefficient()).collect()
}

fn trinomial(tape: &mut Tape<'_>, degree: i64) -> Vec<IBig> {
    let middle = tape.pick(&[1, 2, degree / 2, degree - 1]);
    from_terms(&[(degree, tape.pick(&[1, -1, 3])), (middle, tape.signed(9)), (0, tape.signed(9))])
}

impl Problem {
    pub(crate) fn draw(
        tape: &mut Tape<'_>,
        shapes: &[&'static str],
        depth: Bits,
        bits: Bits,
    ) -> Self {
        let shape = tape.pick(shapes);
        let known = KnownRoots::draw(tape, depth);
        let mut product = known.product();
        match shape {
            "dense" => product = vec![(dense(tape, 10, depth), 1)],
            "repeated roots" => {
                product.truncate(3);
                product.iter_mut().for_each(|(_, power)| *power = tape.pick(&[2, 1, 3]));
                product.push((from_terms(&[(1, 1)]), tape.pick(&[0, 0, 1, 2])));
            }
            "g(x^k)" => {
                let stride = tape.between(2, 5) as usize;
                product.truncate(3);
                product[0].1 = tape.pick(&[1, 1, 1, 2]);
                product.iter_mut().for_each(|(p, _)| *p = inflated(p, stride));
            }
            "Mignotte" => {
                let (degree, a, sign) =
                    (3 + tape.small(60), 2 + tape.small(200), tape.pick(&[-2, 2]));
                product = vec![(
                    from_terms(&[(degree, 1), (2, sign * a * a), (1, -2 * sign * a), (0, sign)]),
                    1,
                )];
            }
            "sparse" => {
                let degree = 4 + tape.small(120);
                product = vec![(trinomial(tape, degree), tape.pick(&[1, 1, 1, 2]))];
            }
            "binomial" => {
                let (degree, mut noise) = (1 + tape.small(40), tape.noise());
                let line = [(); 2].map(|()| integer(&mut noise, 1 + tape.small(depth)));
                product = vec![(inflated(&line, degree as usize), 1)];
            }
            "quadratic" => {
                let mut noise = tape.noise();
                let mut line =
                    || [(); 2].map(|()| integer(&mut noise, 1 + tape.small(depth))).to_vec();
                let (first, other) = (line(), line());
                let second = tape.pick(&[&first, &other]).clone();
                let mut f =
                    expand(&[(first, 1), (second, 1), (vec![tape.pick(&[1, -3]).into()], 1)]);
                f[0] += tape.signed(2);
                product = vec![(f, 1)];
            }
            "many real roots" => {
                product.truncate(tape.pick(&[0, 0, 1, 2]));
                let (unit, mut noise, mut root) = (tape.pick(&[1, 3, 8, 100]), tape.noise(), 0);
                for _ in 0..tape.between(15, 20) {
                    root += noise.i64(1..=4).pow(2);
                    product.push((from_terms(&[(1, unit), (0, -root)]), 1));
                }
            }
            "high degree" => {
                product.truncate(tape.between(0, 3) as usize);
                product.iter_mut().for_each(|(_, power)| *power = tape.pick(&[1, 1, 1, 1, 2]));
                let degree = tape.between(96, 112);
                product.extend([(trinomial(tape, degree), 1), (dense(tape, 6, 8), 1)]);
            }
            "crowd" => {
                product.truncate(2);
                product.push((dense(tape, 6, 8), 1));
                let (center, zoom) = (tape.signed(40), 1 << tape.between(4, 4 + depth / 8).min(16));
                let divisor = tape.pick(&[1, 1, 2, 3]);
                let inner = from_terms(&[(1, zoom * divisor), (0, -zoom * center)]);
                product.iter_mut().for_each(|(p, _)| *p = composed(p, &inner));
            }
            _ => {}
        }
        let bits = tape.small(bits);
        let accuracy =
            if tape.one_in(3) { Accuracy::Relative(bits) } else { Accuracy::Absolute(bits - 4) };
        let mut range = [None, None];
        if tape.one_in(3) {
            range = [(); 2].map(|()| range_end(tape, &known.factors[0].center));
            if range[1].is_some() {
                range.sort();
            }
        }
        Self { shape, product, range, accuracy }
    }

    /// A problem with a text that the reader keeps as a polynomial in a linear form.
    pub(crate) fn draw_in_linear_form(tape: &mut Tape<'_>) -> (Self, String) {
        let degree = tape.between(128, 131);
        let terms = [(degree, 1), (tape.between(1, 2), tape.signed(9)), (0, tape.signed(9))];
        let (slope, offset) = (tape.pick(&[1, -1, 2, 3]), tape.pick(&[1, -1, 2]));
        let text = terms.map(|(power, a)| format!("({a})*({slope}*x + ({offset}))^{power}"));
        let f = composed(&from_terms(&terms), &from_terms(&[(1, slope), (0, offset)]));
        (Self { product: vec![(f, 1)], ..Self::draw(tape, &["dense"], 8, 200) }, text.join(" + "))
    }

    pub(crate) fn exact_roots(&self) -> ExactRoots {
        ExactRoots::new(&self.product).expect("no factor is zero")
    }
}

impl Show for Problem {
    fn show(&self) -> String {
        let end = |i: usize| self.range[i].as_ref().map_or(["-∞", "∞"][i].into(), Show::show);
        let (f, accuracy) = (self.product.show(), self.accuracy.show());
        format!("f = {f}\nits roots from {} to {}, each to {accuracy}", end(0), end(1))
    }
}

impl Case for Problem {
    fn simplify(&mut self, fails: Fails<'_, Self>) {
        for i in (0..self.product.len()).rev() {
            if self.product.len() == 1 || !attempt(self, fails, |case| drop(case.product.remove(i)))
            {
                let lower = |&power: &usize| (1..power).collect();
                replace(self, fails, |case| &mut case.product[i].1, lower);
            }
        }
        for i in 0..2 {
            attempt(self, fails, |case| case.range[i] = None);
        }
        let coarser = |accuracy: &Accuracy| match *accuracy {
            Accuracy::Absolute(bits) => {
                toward(0, bits).into_iter().map(Accuracy::Absolute).collect()
            }
            Accuracy::Relative(bits) => {
                toward(0, bits).into_iter().map(Accuracy::Relative).collect()
            }
            _ => Vec::new(),
        };
        replace(self, fails, |case| &mut case.accuracy, coarser);
    }
}

/// Infinite, a short number, or one on or just below `center`, where roots are.
fn range_end(tape: &mut Tape<'_>, center: &RBig) -> Option<Dyadic> {
    match tape.between(0, 3) {
        0 => None,
        1 => Some(Dyadic::floor_of(center, tape.small(120)).0),
        2 => Some(tape.signed(2).into()),
        _ => Some(Dyadic::from(tape.signed(32)).scale(tape.signed(4))),
    }
}
