//! The table of powers, the plan of a sum, and the schemes that carry it out.

use aqir_core::Coefficients;
use aqir_words::{Accumulator, WordSum};

use super::*;
use crate::evaluate::add_up;
use crate::powers::{Powers, signed};
use crate::sum::Sum;

struct Case {
    f: Coefficients,
    x: Dyadic,
    block: usize,
    bits: Bits,
}

fn cases() -> impl Iterator<Item = Case> {
    let mut random = Rng::with_seed(1);
    (0..400).map(move |round| {
        let (places, stride) = ([1, 2, 3, 4, 8, 9, 16][round % 7], [1, 1, 1, 2, 3][round % 5]);
        let (spread, length) = ([1, 8, 300][round % 3], [5, 70, 500][random.usize(..3)]);
        let coefficient = |power: usize| {
            if !power.is_multiple_of(stride) || power > 0 && random.u8(..8) == 0 {
                return Ball::ZERO;
            }
            let top = random.i64(0..spread);
            let mid = number(&mut random, length, top);
            match round % 11 {
                0 => Ball::new(mid, Magnitude::from_f64(1.99).scale(top - 20)),
                1 if power % 2 == 1 => Ball::new(Dyadic::ZERO, Magnitude::ONE),
                _ => mid.into(),
            }
        };
        let f = Coefficients::new((0..=(places - 1) * stride).map(coefficient));
        let length = [1, 60, 120, 180, 700][random.usize(..5)];
        let top = [0, 1, 1, -50, 53, 65][random.usize(..6)];
        let (x, block) = (number(&mut random, length, top), random.usize(..5).max(1));
        Case { f, x, block, bits: 2 + round as Bits % 197 }
    })
}

fn power(x: &Dyadic, exponent: usize) -> Dyadic {
    Dyadic::new(x.mantissa().pow(exponent), x.exponent() * exponent as Bits)
}

fn two_to(exponent: Bits) -> Dyadic {
    Dyadic::power_of_two(exponent)
}

/// Checks the error of each entry, and that this error is small enough. Returns the entries.
fn check_table<A: Accumulator>(Case { f, x, bits, .. }: &Case, powers: &Powers) -> Vec<Dyadic> {
    let length = powers.length as Bits;
    let epsilon = Dyadic::from(2 * length + 4).scale(A::BITS as Bits * (2 - length));
    assert!(&epsilon * &(2 * f.degree() * f.terms().len()).into() <= two_to(-bits - 2));
    let table = powers.table.iter().map(|y| signed::<A>(false, &y.digits, y.exponent));
    let table = Vec::from_iter(table);
    for (entry, i) in table.iter().zip((1..).map(|k| k * f.stride())) {
        let exact = power(&x.abs(), i);
        assert!(*entry <= exact && &exact - entry <= &exact * &epsilon * (2 * i - 1).into());
    }
    assert!(powers.table.iter().all(|y| y.digits.len() <= powers.length));
    for i in 0..=f.degree() {
        let (exact, bound) = (power(&x.abs(), i), powers.log_bound(i));
        assert!(two_to(bound - 3) < exact && exact <= two_to(bound));
    }
    table
}

/// Checks that the radius covers the table, the cuts and the coefficients' radii.
fn check_plan<A: Accumulator>(Case { f, x, bits, .. }: &Case, sum: &Sum<'_>) {
    let (mut top, mut given) = (Bits::MIN, Dyadic::ZERO);
    for (index, term) in f.terms().iter().enumerate() {
        let at = |size: Magnitude| size.to_dyadic() * power(&x.abs(), term.power);
        let bound = sum.powers.log_bound(term.power);
        top = top.max(term.size.ceil_log2() + bound);
        given = given + at(term.value.radius);
        assert!(index < sum.terms.len() || at(term.size) <= two_to(sum.floor));
        assert!(sum.unit::<A>(term.power) as Bits * A::BITS as Bits + bound <= sum.floor);
    }
    let cuts = 2 * (f.degree() / f.stride() + 1) * (2 * sum.powers.length + 4);
    assert!(Dyadic::from(cuts).scale(sum.floor) <= two_to(top - bits - 2));
    let proved = two_to(top - bits - 1) + given;
    assert!(proved <= sum.radius.to_dyadic() && sum.radius.to_dyadic() <= proved.scale(3));
}

/// Checks the cuts alone, against the exact sum with the table's own powers.
fn check_cuts(sum: &Sum<'_>, table: &[Dyadic], found: &Dyadic) {
    let mut exact = Dyadic::ZERO;
    for term in sum.terms {
        let place = term.power / sum.f.stride();
        let (block, within) = (place / table.len(), place % table.len());
        let small = within.checked_sub(1).map_or(&Dyadic::ONE, |index| &table[index]).clone();
        let part = &term.value.mid * &small * power(&table[table.len() - 1], block);
        exact = if sum.flips && term.power % 2 == 1 { exact - part } else { exact + part };
    }
    let blocks = sum.f.degree() / sum.f.stride() / table.len() + 1;
    let units = (sum.terms.len() + blocks) * (2 * sum.powers.length + 4);
    assert!((found - &exact).abs() <= Dyadic::from(units).scale(sum.floor));
}

fn check_each_step<A: Accumulator>(mut accumulator: A) {
    let limits = Limits::default();
    for case in cases() {
        let Case { f, x, block, bits } = &case;
        let powers = Powers::new(f, x, *block, *bits, &mut accumulator, &limits).unwrap();
        let table = check_table::<A>(&case, &powers);
        let sum = Sum::plan(f, &powers, x.sign().is_lt(), *bits).unwrap();
        check_plan::<A>(&case, &sum);
        check_cuts(&sum, &table, &add_up(&sum, &mut accumulator, &limits).unwrap());
    }
}

/// The argument takes `bits + 8` for the length, which leaves room that could hide a lost guard bit.
#[test]
fn a_table_is_as_long_as_its_argument_says() {
    for (degree, terms) in [(1, 1), (16, 16), (1024, 1024), (1024, 1)] {
        let f = Coefficients::new(
            (0..=degree).map(|i| Dyadic::from(i32::from(i > degree - terms)).into()),
        );
        for bits in 2..140 {
            let (mut sum, limits) = (WordSum::default(), Limits::default());
            let length = Powers::new(&f, &Dyadic::ONE, 1, bits, &mut sum, &limits).unwrap().length;
            let wanted = bits + 3 + Bits::from(i32::ilog2(degree * terms));
            assert!(two_to(64 * (length as Bits - 2) - wanted) >= (2 * (wanted + 8) + 4).into());
        }
    }
}

#[test]
fn each_step_keeps_its_bound_in_words() {
    check_each_step(WordSum::default());
}

#[test]
#[cfg(target_arch = "x86_64")]
fn each_step_keeps_its_bound_on_the_vector_unit() {
    if let Some(accumulator) = aqir_words::VectorSum::for_bits(10_000) {
        check_each_step(accumulator);
    }
}

#[test]
fn values_and_finer_slopes_are_enclosed() {
    for Case { f, x, bits, .. } in cases() {
        let slope_bits = Some(bits % 5 * 100 + 2);
        let found =
            FixedPoint::new().evaluate(&f, &x, bits, slope_bits, &Limits::default()).unwrap();
        for (ball, order) in [(found.value, 0), (found.slope.unwrap(), 1)] {
            // Each coefficient is at the end of its ball that makes the term larger.
            let terms = f.terms().iter().map(|term| {
                let weight = power(&x, term.power) * term.power.pow(order).into();
                (&term.value.low() * &weight).max(term.value.high() * weight)
            });
            assert!(holds(&ball, &terms.fold(Dyadic::ZERO, |sum, term| sum + term)), "{bits} bits");
        }
    }
}
