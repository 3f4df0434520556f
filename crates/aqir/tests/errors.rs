//! Bad input, given intervals, and limits.

mod common;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use aqir::{Accuracy, Coverage, Dyadic, ErrorKind, IBig, Options, Polynomial, Real, Strategy};
use common::{STRATEGIES, number, polynomial, roots};

fn failure(text: &str, options: &Options) -> aqir::Error {
    polynomial(text).roots_with(options).unwrap_err()
}

#[test]
fn bad_input_is_named() {
    assert_eq!(failure("x - x", &Options::new()).kind(), ErrorKind::ZeroPolynomial);
    assert_eq!(
        Polynomial::from_ascending([0; 0]).unwrap().roots().unwrap_err().kind(),
        ErrorKind::ZeroPolynomial
    );
    assert!(roots("7").is_empty() && roots("pi").is_empty());
    assert_eq!(
        "x +* 1".parse::<Polynomial>().unwrap_err().parse_error().unwrap().position(),
        Some((1, 4))
    );
    for (bad, word) in [(f64::NAN, "NaN"), (f64::INFINITY, "finite")] {
        let message = Polynomial::from_descending([1.0, bad, 2.0, 3.0]).unwrap_err().to_string();
        assert!(message.contains("x^2") && message.contains(word), "{message}");
    }
    assert_eq!(
        Polynomial::from_ascending(1..).map(drop).map_err(|error| error.kind()),
        Err(ErrorKind::TooLarge)
    );
    for options in [
        Options::new().range(2, 1),
        Options::new().range("inf", "inf"),
        Options::new().range(4, Real::pi()),
    ] {
        assert_eq!(failure("x", &options).kind(), ErrorKind::InvalidInput);
    }
    assert_eq!(failure("x - sqrt(1 - pi)", &Options::new()).kind(), ErrorKind::InvalidInput);
    assert_eq!(roots("x")[0].to_decimal(0).unwrap_err().kind(), ErrorKind::InvalidInput);
}

#[test]
fn floats_are_taken_exactly() {
    let root = Polynomial::from_ascending([-0.1, 1.0]).unwrap().roots().unwrap().remove(0);
    assert_eq!(root.to_rational().unwrap(), Some(number("3602879701896397/2^55")));
    let root = Polynomial::from_ascending(["-0.1", "1"]).unwrap().roots().unwrap().remove(0);
    assert_eq!(root.to_rational().unwrap(), Some(number("1/10")));
}

#[test]
fn dashu_floats_are_taken_exactly_in_their_own_base() {
    let tenth: dashu_float::DBig = "-0.1".parse().unwrap();
    assert!(roots("10*x + 1")[0].compare_to(tenth).unwrap().is_eq());
    let binary = <dashu_float::FBig>::from_parts(3.into(), 70);
    assert!(roots("x - 3*2^70")[0].compare_to(binary).unwrap().is_eq());
    assert!(roots("x")[0].compare_to(dashu_float::DBig::NEG_INFINITY).unwrap().is_gt());
}

#[test]
fn given_intervals_are_proved_to_hold_one_root() {
    let f = polynomial("x^3 - 3*x^2 - 2*x + 6");
    let kind = |low, high| f.refine([(low, high)], &Options::new()).unwrap_err().kind();
    assert_eq!(
        [kind(-1, 1), kind(1, 3), kind(2, 1)],
        [ErrorKind::NoRoot, ErrorKind::SeveralRoots, ErrorKind::InvalidInput]
    );
    for strategy in STRATEGIES {
        let intervals = [("3", "3"), ("1.41421356237309504880", "10/7"), ("2", "3"), ("-inf", "0")];
        let found = f.refine(intervals, &Options::new().bits(10).strategy(strategy)).unwrap();
        assert!(found[1].interval().0 >= number("1.41421356237309504880"));
        assert_eq!(
            found.iter().map(|root| format!("{root:.3}")).collect::<Vec<_>>(),
            ["-1.414", "1.414", "3.000"]
        );
    }
}

#[test]
fn trusted_intervals_may_end_on_neighbours_and_need_not_be_all() {
    let f = polynomial("x^3 - 13*x^2 + 32*x - 20");
    for strategy in STRATEGIES {
        let options = Options::new().bits(100).strategy(strategy);
        let solve = |intervals: &[(&str, &str)], coverage| {
            let found = f.refine_trusted(intervals.iter().copied(), coverage, &options)?;
            Ok::<_, aqir::Error>(
                found.iter().map(|root| root.to_f64().unwrap()).collect::<Vec<_>>(),
            )
        };
        assert_eq!(
            solve(&[("0.5", "1.5"), ("9.5", "10.5")], Coverage::SomeRoots).unwrap(),
            [1.0, 10.0]
        );
        assert_eq!(solve(&[("1", "10")], Coverage::SomeRoots).unwrap(), [2.0]);
        assert_eq!(
            solve(&[("1/3", "4/3"), ("4/3", "3"), ("3", "99")], Coverage::AllRoots).unwrap(),
            [1.0, 2.0, 10.0]
        );
        assert_eq!(
            solve(&[("3", "4")], Coverage::SomeRoots).unwrap_err().kind(),
            ErrorKind::NoRoot
        );
        assert_eq!(
            solve(&[("3", "99"), ("0", "1.5")], Coverage::SomeRoots).unwrap_err().kind(),
            ErrorKind::InvalidInput
        );
    }
}

#[test]
fn what_cannot_be_decided_says_where_and_hands_back_the_rest() {
    const ZERO: &str = "(sin(1)^2 + cos(1)^2 - 1)";
    for (text, options, place, certified) in [
        ("x^2 - 2*pi*x + pi^2".into(), Options::new(), "near 3.14159", 0),
        ("(x^2 - 2*pi*x + pi^2)*(x^2 - 7) + 1 - 1".into(), Options::new(), "near 3.14159", 2),
        (format!("(x - sqrt(2) + {ZERO})*(x^2 - 2)"), Options::new(), "near 1.41421", 1),
        (format!("{ZERO}*x^2 + x - 1"), Options::new(), "leading coefficient", 0),
        (format!("x - 1/{ZERO}"), Options::new(), "sin(1)", 0),
        (format!("x^2 - 1 + {ZERO}"), Options::new().range(-5, 1), "exactly 1", 1),
        (format!("x^2 - x + {ZERO}"), Options::new(), "exactly 0", 1),
        (format!("x^2 + {ZERO}*x + 0^pi"), Options::new().bits(9), "exactly 0", 0),
        (
            format!("(x - 1)*(x - 1 + {ZERO})"),
            Options::new().range(1, 2).max_bits(2000),
            "exactly 1",
            0,
        ),
    ] {
        let error = failure(&text, &options);
        let message = error.to_string();
        assert_eq!(
            (error.kind(), error.certified_roots().len()),
            (ErrorKind::Undecided, certified),
            "{text}"
        );
        assert!(message.contains(place) && message.contains("max_bits"), "{message}");
    }
    // The same polynomials are no trouble where the open question does not matter.
    assert_eq!(
        polynomial("x^2 - 2*sqrt(2)*x + 2").count_roots(&Options::new().range(2, 9)).unwrap(),
        0
    );
    assert_eq!(
        polynomial(&format!("x^2 - x + {ZERO}"))
            .roots_with(&Options::new().bits(300))
            .unwrap()
            .len(),
        2
    );
    let near_miss = "x^2 - 2*sqrt(2)*x + 2 - 1e-600";
    assert_eq!(failure(near_miss, &Options::new().max_bits(1000)).kind(), ErrorKind::Undecided);
    assert_eq!(roots(near_miss).len(), 2);
}

#[test]
fn tiny_constants_are_not_taken_for_zero() {
    for (text, root) in [
        ("x - pi*1e-100000", "3.14e-100000"),
        ("pi*1e-100000*x - 1", "3.18e99999"),
        ("pi*x - 3e-90000", "9.55e-90001"),
        ("x^2 - exp(-10^7)", "3.89e-2171473"),
    ] {
        assert_eq!(roots(text).last().unwrap().to_decimal(3).unwrap(), root);
    }
}

#[test]
fn a_near_tie_within_the_limit_rounds_the_right_way() {
    let found = polynomial("x^3 - (1 + 5e-300 - pi*1e-308)^3")
        .roots_with(&Options::new().digits(300).max_bits(1380));
    assert_eq!(found.unwrap()[0].to_decimal(300).unwrap(), format!("1.{}", "0".repeat(299)));
}

#[test]
fn trusted_intervals_may_be_infinite_or_hold_zero() {
    for strategy in STRATEGIES {
        let options = Options::new().strategy(strategy);
        let halves = polynomial("x^2 - 2").refine_trusted(
            [("-inf", "0"), ("0", "inf")],
            Coverage::AllRoots,
            &options,
        );
        assert_eq!(halves.unwrap()[1].to_decimal(5).unwrap(), "1.4142");
        let zero = Polynomial::from_ascending([0, -2, 0, 1]).unwrap().refine_trusted(
            [(-1, 1)],
            Coverage::SomeRoots,
            &options,
        );
        assert_eq!(zero.unwrap()[0].interval(), (number("0"), number("0")));
    }
}

#[test]
fn typed_powers_give_multiplicities() {
    let found = roots("(x - pi)^2 * (x + 1) * x^3 * (x^2 - 1) * (x - sqrt(4))");
    let found: Vec<_> =
        found.iter().map(|root| (format!("{root:.2}"), root.multiplicity())).collect();
    assert_eq!(
        found,
        [("-1.00", 2), ("0.00", 3), ("1.00", 1), ("2.00", 1), ("3.14", 2)]
            .map(|(x, m)| (x.to_owned(), m))
    );
}

#[test]
fn a_closure_is_an_oracle() {
    let third = Real::from_fn(|bits| Dyadic::floor_of(&number("1/3"), bits).0);
    let f = Polynomial::from_descending([Real::from(IBig::from(3)), 0.into(), -third]).unwrap();
    assert_eq!(f.roots().unwrap()[1].to_decimal(300).unwrap(), format!("0.{}", "3".repeat(300)));
}

#[test]
fn limits_stop_a_solve() {
    let kind = |options: Options| failure("x^9 - x - 1", &options).kind();
    assert_eq!(kind(Options::new().bits(5000).max_bits(1000)), ErrorKind::PrecisionLimit);
    assert_eq!(kind(Options::new().bits(i64::MAX)), ErrorKind::PrecisionLimit);
    assert_eq!(kind(Options::new().bits(i64::MAX).max_bits(i64::MAX)), ErrorKind::PrecisionLimit);
    assert_eq!(kind(Options::new().max_bits(i64::MIN)), ErrorKind::PrecisionLimit);
    assert_eq!(kind(Options::new().digits(usize::MAX)), ErrorKind::PrecisionLimit);
    assert_eq!(kind(Options::new().bits(i64::MIN)), ErrorKind::InvalidInput);
    assert_eq!(kind(Options::new().timeout(Duration::ZERO)), ErrorKind::Timeout);
    for strategy in STRATEGIES {
        let flag = Arc::new(AtomicBool::new(false));
        let options = Options::new().bits(100_000).strategy(strategy).cancel_on(flag.clone());
        assert_eq!(
            kind(options.observer(move |_| flag.store(true, Ordering::Relaxed))),
            ErrorKind::Cancelled
        );
    }
}

#[test]
fn a_narrow_range_does_not_pay_for_other_roots() {
    let factors: Vec<_> = (1..=60).map(|k| format!("(x - {k})")).collect();
    let f = polynomial(&format!("{} + 1", factors.join("*")));
    let events = |options: Options| {
        let count = Arc::new(std::sync::atomic::AtomicUsize::new(0));
        let seen = count.clone();
        let found = f
            .roots_with(&options.observer(move |_| _ = seen.fetch_add(1, Ordering::Relaxed)))
            .unwrap();
        (found.len(), count.load(Ordering::Relaxed))
    };
    let (narrow, whole) = (events(Options::new().range(29.5, 30.5)), events(Options::new()));
    assert_eq!((narrow.0, whole.0), (1, 60));
    assert!(8 * narrow.1 < whole.1, "{narrow:?} of {whole:?}");
}

#[test]
fn a_coefficient_that_cannot_be_told_from_zero_has_no_place() {
    let roots = polynomial("exp(-3000)*x^2 + exp(-10^12)*x - 2").roots().unwrap();
    assert_eq!(roots[1].to_decimal(8).unwrap(), "3.9105501e651");
}

#[test]
fn a_multiple_root_does_not_draw_the_center_on() {
    let options = Options::new().max_bits(20_000);
    let roots = polynomial("(3*x - 1)^1000 + x - x").roots_with(&options).unwrap();
    assert_eq!((roots.len(), roots[0].multiplicity()), (1, 1000));
}

#[test]
fn the_hand_over_ends_near_zero() {
    let options = Options::new().strategy(Strategy::Multipoint).accuracy(Accuracy::Relative(4));
    let refine = |f: Polynomial| f.refine_trusted([(-1, 1)], Coverage::AllRoots, &options);
    let roots = refine(polynomial("2^4000*x^3 + 2^2000*x - 1")).unwrap();
    assert_eq!(roots[0].to_decimal(5).unwrap(), "8.7098e-603");
}

#[test]
fn a_false_claim_to_all_roots_gives_no_false_interval() {
    let options = Options::new().strategy(Strategy::Paper);
    let attempt = |text: &str, intervals: &[(f64, f64)]| {
        polynomial(text).refine_trusted(intervals.iter().copied(), Coverage::AllRoots, &options)
    };
    for (text, intervals) in [
        ("x^3 - 7x + 7", &[(1.5, 2.0)][..]),
        ("x^2 - 2", &[(1.0, 2.0)]),
        ("(x^2 - 50)*(x - 5) + 1", &[(-8.0, -7.0), (7.0, 8.0)]),
    ] {
        let error = attempt(text, intervals).unwrap_err();
        assert!(error.to_string().contains("there are others"), "{text}: {error}");
    }
}

#[test]
fn extreme_accuracies_are_refused() {
    for bits in [i64::MIN, i64::MAX] {
        for accuracy in [Accuracy::Absolute(bits), Accuracy::Relative(bits)] {
            let kind = failure("x^2 - 2", &Options::new().accuracy(accuracy)).kind();
            assert_eq!(
                kind,
                if bits < 0 { ErrorKind::InvalidInput } else { ErrorKind::PrecisionLimit }
            );
        }
    }
}

#[test]
fn a_root_can_be_given_other_options() {
    let flag = Arc::new(AtomicBool::new(false));
    let options = Options::new().cancel_on(flag.clone());
    let root = polynomial("x^3 - 2").roots_with(&options).unwrap().remove(0);
    flag.store(true, Ordering::Relaxed);
    assert_eq!(root.to_decimal(100).unwrap_err().kind(), ErrorKind::Cancelled);
    let root = root.with_options(&Options::new());
    assert!(root.to_decimal(100).unwrap().starts_with("1.25992104989487"));
    assert!(format!("{root:?}").starts_with("Root { near: 1.2599"), "{root:?}");
}

#[test]
fn a_limit_changes_no_comparison() {
    let spent = Options::new().deadline(std::time::Instant::now());
    for options in [spent, Options::new().max_bits(8)] {
        let root = polynomial("x^2 - 2").roots().unwrap().remove(1).with_options(&options);
        let just_below = "1.41421356237309504880168872420969807856967187537694";
        assert!(root.compare_to(just_below).is_err());
        assert!(root > just_below && root == "sqrt(8)/2");
    }
}

#[test]
fn limits_reach_a_root_in_a_text() {
    let read = |options: Options| {
        let outcome = options.reading_within(|_| "x - root(t^5 - t - 1, 1)".parse::<Polynomial>());
        outcome.map(drop).map_err(|error| error.kind())
    };
    assert_eq!(read(Options::new()), Ok(()));
    assert_eq!(read(Options::new().deadline(std::time::Instant::now())), Err(ErrorKind::Timeout));
    let flag = std::sync::Arc::new(true.into());
    assert_eq!(read(Options::new().cancel_on(flag)), Err(ErrorKind::Cancelled));
}
