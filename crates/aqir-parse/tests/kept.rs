//! Coefficients as people keep them: in programs, notes and data sheets, among other things.

mod common;

use aqir_parse::ErrorKind::{Ambiguous, NeedsOrder, Syntax, Unsupported};
use aqir_parse::{Batch, Order, parse};
use common::{DOWN, UP, assert_reads, assert_refused, assert_warns, monic, read};

/// Each text must be 2.5·x² − 3·x + 0.5.
#[track_caller]
fn assert_all_read(order: Option<Order>, texts: &[&str]) {
    let expected = monic(&read("2.5x^2 - 3x + 0.5", None));
    let outcome = |text: &&str| match parse(text, order) {
        Ok(parsed) if monic(&parsed) == expected => None,
        other => Some(format!("{text:?}: {other:?}")),
    };
    let wrong: Vec<_> = texts.iter().filter_map(outcome).collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn a_first_number_that_may_be_a_size_is_reported() {
    for text in [
        "3 2.5 -3 0.5",
        "3.0e+00 2.5 -3 0.5",
        "2,2.5,-3,0.5",
        "3\n1\n0\n-2",
        "fit\t4\t1\t0\t0\t-2",
        "c\n2\n1e-3\n4",
    ] {
        assert_warns(text, DOWN, "length or the degree");
    }
    for text in ["1 -3 2", "2 -3 1", "4 2.5 -3 0.5", "3.5 2.5 -3 0.5", "[3, 2.5, -3, 0.5]"] {
        assert_eq!(read(text, DOWN).warnings, [""; 0], "{text}");
    }
    assert_refused(Ambiguous, DOWN, &[("3\n2.5 -3 0.5", "length"), ("2\n2.5,-3,0.5", "degree")]);
}

#[test]
fn a_title_may_say_that_it_is_a_coefficient() {
    assert_all_read(
        None,
        &[
            "x^2_coeff x_coeff intercept\n2.5 -3 .5",
            "coeff_x^2,coeff_x,coeff_const\n2.5,-3,0.5",
            "constant term;x coefficient;x² coefficient\n0.5;-3;2.5",
            "Coefficient of x^2,Coefficient of x,Constant\n2.5,-3,0.5",
            "coef_x2,coef_x,intercept\n2.5,-3,0.5",
            "t**2_term\tt_term\tconst_term\n2.5\t-3\t0.5",
            "quadratic_coeff,linear_coeff,offset\n2.5,-3,0.5",
            "x_squared,x,bias\n2.5,-3,0.5",
            "x squared,x,const\n2.5,-3,0.5",
            "coef[x^2],coef[x],const\n2.5,-3,0.5",
            "a_x^2,b_x,c\n2.5,-3,0.5",
            "(Intercept),x,I(x^2)\n0.5,-3,2.5",
            "x^0_coef,x^1_coef,x^2_coef\n0.5,-3,2.5",
        ],
    );
    assert_all_read(
        UP,
        &["c0_coeff,c1_coeff,c2_coeff\n0.5,-3,2.5", "coef_a,coef_b,coef_z\n0.5,-3,2.5"],
    );
    assert_reads("x^4_coeff,x_coeff\n1,-2", None, &[0, -2, 0, 0, 1]);
    let cases =
        [("x^2_coeff,x_coeff,const\n1,2,3", "contradicts"), ("x^2,x_gain,1\n1,2,3", "`x_gain`")];
    assert_refused(Ambiguous, UP, &cases);
}

#[test]
fn coefficients_may_each_have_a_name() {
    let indexed = [
        "c2 = 2.5E+00\nc1 = -3\nc0 = 0.5\n",
        "a2: 2.5\na1: -3\na0: 0.5",
        "c[2] = 2.5f;\nc[1] = -3.0f;\nc[0] = 0.5f;",
        "p(1) = 2.5; % leading\np(2) = -3;\np(3) = 0.5;",
        "a = 2.5\nb = -3\nc = 0.5",
        "a=2.5, b=-3, c=0.5",
        "A=2.5 B=-3 C=0.5",
        "a2 := 2.5; a1 := -3; a0 := 1/2;",
        "k2,2.5\nk1,-3\nk0,0.5",
        "name;value\nk2;2.5\nk1;-3\nk0;0.5\n;",
        "sep=,\nname,value\n,-\nk2,2.5\nk1,-3\nk0,0.5",
        "value,name\n2.5,k2\n-3,k1\n0.5,k0",
        "B2   2.5\nB1  -3\nB0   0.5",
        "Coefficient 2: 2.5\nCoefficient 1: -3\nCoefficient 0: 0.5",
        "#define CAL_2 2.5f\n#define CAL_1 -3.0f\n#define CAL_0 0.5f",
        "const double a2 = 2.5;\nconst double a1 = -3; // slope\nconst double a0 = .5;",
        "real(8), parameter :: a2 = 2.5d0\nreal(8), parameter :: a1 = -3d0\nreal(8), parameter :: a0 = .5d0",
        "{\"c2\": 2.5, \"c1\": -3, \"c0\": 0.5}",
        "{\n  \"name\": \"probe\",\n  \"c2\": 2.5,\n  \"c1\": -3,\n  \"c0\": 0.5\n}",
        "[probe]\nserial = 17\nc2 = 2.5\nc1 = -3\nc0 = 0.5\nmin = 0\nmax = 9",
        "/* fit */\n#define K2 (2.5f)\n#define K1 (-3.0f) // slope\n#define K0 (0.5f)",
        "sensor_c2 = 2.5\nsensor_c1 = -3\nsensor_c0 = 0.5",
        "Calibration\ndegree = 2\n\nc2 = 2.5 K/mV^2\nc1 = -3 K/mV\nc0 = 0.5 K\nR² = 0.99",
    ];
    assert_all_read(DOWN, &indexed);
    assert_refused(NeedsOrder, None, &indexed.map(|text| (text, "order")));
    assert_all_read(
        None,
        &[
            "x^2: 2.5\nx: -3\n1: 0.5",
            "intercept = 0.5\nslope = -3\nquadratic = 2.5",
            "x^2_coeff = 2.5\nx_coeff = -3\nconst = 0.5",
            "x^2,2.5\nx,-3\nconst,0.5",
            "  Estimate Std.Error\n(Intercept) 0.5 0.1\nx -3 0.2\nI(x^2) 2.5 0.3",
            "y = c0 + c1*x + c2*x^2\nc0 = 0.5\nc1 = -3\nc2 = 2.5",
            "y = ax² + bx + c\nb = -3\na = 2.5\nc = 0.5",
            "a = 5\nb = 3\na/2*t^2 - b*t + 0.5",
            "Linear model Poly2:\n  f(x) = p1*x^2 + p2*x + p3\nCoefficients (with 95% confidence bounds):\n  p1 = 2.5  (2.4, 2.6)\n  p2 = -3  (-4, -2)\n  p3 = 0.5  (0, 1)",
        ],
    );
    assert_warns("c1 = 2\nc0 = 1\nmax = 9", DOWN, "`max`");
    let cases = [
        ("c0 = 1\nc1 = 2", "contradicts"),
        ("c3 = 1\nc1 = 2\nc0 = 3", "consecutive"),
        ("c1 = 1\nc0 = 2\nc1 = 3\nc0 = 4", "consecutive"),
        ("c1 = 1\nc0 = 2\ngain = 3", "entry `gain`"),
        ("c1 = 1\nc0 = n/a", "missing"),
        ("name,value\nc2,\nc1,1\nc0,2", "empty"),
        ("name,value\nc2,#DIV/0!\nc1,1\nc0,2", "spreadsheet"),
        ("c1,c0\n2,5-", "sign"),
        ("c2:\nc1: 1\nc0: 2", "empty"),
        ("c1 = 1,5\nc0 = 2", "decimal comma"),
        ("a = 1\nb = 2\na*x + 1", "not in the formula"),
        ("x^2 -3\nx -1", "start another"),
    ];
    assert_refused(Ambiguous, DOWN, &cases);
    assert_reads("p = 1\n+ x", None, &[1, 1]);
    assert_reads("y = 10\nR² = 0.9", None, &[-10, 1]);
    for text in [
        "x1 = 1\nx2 = 2",
        "x = 1\ny = 2",
        "t = 2\nt^2 + 1",
        "x^2 = 3\nx = 1",
        "c1,1,2\nc0,3,4",
        "key,value\nc2,TBD\nc1,1\nc0,2",
        "a,about 1\nb,1\nc,2",
    ] {
        assert!(parse(text, DOWN).is_err(), "{text}");
    }
}

#[test]
fn headers_that_state_facts_are_skipped() {
    let texts = [
        "type: B\nrange: 0.000, 630.615, 2\n  0.5E+00\n -0.3E+01\n  0.25E+01\n",
        "name: reference function on ITS-90\ntype: K\ntemperature units: °C\nrange: -270.000, 0.000, 2\n0.5\n-3\n2.5",
        "sensor = PT100\nserial = 1234\n0.5\n-3\n2.5",
        "Tmin: -40\nTmax: 125.5\n\n0.5\n-3\n2.5\nRMSE: 0.01",
        "Degree: 2\nvalid range: 0 to 100\n0.5\n-3\n2.5",
        "range: [0, 100]\ncoefficients: [0.5, -3, 2.5]",
        "limits: 0 100\n0.5 -3 2.5",
        "date: 2024-01-02\nunits: mV\ncoefficients:\n0.5\n-3\n2.5",
    ];
    assert_all_read(UP, &texts);
    texts.iter().for_each(|text| assert_warns(text, UP, "skipped"));
    let cases = [
        ("type: B\ngain: 2.5\n1\n2", "heading or a coefficient"),
        ("type: B\nwindow: 0, 630\n1\n2\n3", "heading or a coefficient"),
        ("type: Chebyshev\n1\n2", "basis"),
        ("sample: 7\n1\n2", "heading or a coefficient"),
        ("note: descending\n1\n2", "contradicts"),
    ];
    assert_refused(Ambiguous, UP, &cases);
    assert_refused(Unsupported, UP, &[("range: 0, 1\n1\n2\nrange: 1, 2\n3\n4", "second block")]);
}

#[test]
fn columns_that_state_facts_are_skipped() {
    let texts = [
        "name,c0,c1,c2,min,max\nheater 2,0.5,-3,2.5,-5,25",
        "T_low;T_high;a0;a1;a2;R²\n0;100;0.5;-3;2.5;0.99",
        "date,degree,const,x,x^2,rmse\n2024-01-02,2,0.5,-3,2.5,0.1",
        "channel\tc0\tc0_err\tc1\tc1_err\tc2\tc2_err\n3\t0.5\t.1\t-3\t.1\t2.5\t.1",
        "xmin xmax c0 c1 c2\n0 9 0.5 -3 2.5",
        "a,b,c,r2,n\n0.5,-3,2.5,0.9,40",
        "name,coefficients,min,max\nheater,\"[0.5, -3, 2.5]\",0,9",
    ];
    assert_all_read(UP, &texts);
    texts.iter().for_each(|text| assert_warns(text, UP, "no coefficients"));
    assert_all_read(
        DOWN,
        &["r^2,r,1\n2.5,-3,0.5", "r2,r1,r0\n2.5,-3,0.5", "high,mid,low\n2.5,-3,0.5"],
    );
    assert_all_read(DOWN, &["coefficient,Remarks\n2.5,ok\n-3,\n0.5,ok"]);
    assert_refused(Syntax, UP, &[("name,c0,c1", "titles")]);
    let cases =
        [("c0,c1,scale\n1,2,3", "column `scale`"), ("gain,drift,max\n1,2,3", "column `max`")];
    assert_refused(Ambiguous, UP, &cases);
}

#[test]
fn arrays_are_read_from_programs() {
    assert_all_read(
        DOWN,
        &[
            "const float k[] = {\n  2.5f,   // square\n  -3.0f,\n  0.5f // constant\n};\n",
            "/* fit\n * of May */\nstatic const double c[3] = { 2.5L, /* x */ -3.L, 5e-1L };",
            "#include <array>\nstd::array<double, 3> c{{2.5, -3, 0.5}};",
            "std::vector<float> c = {5.f/2.f, -3.f, .5F};",
            "double[] c = new double[] {2.5d, -3.0d, 0.5d};",
            "const C: [f32; 3] = [2.5_f32, -3f32, 0.5];",
            "let c = vec![2.5, -3.0, 0.5]; // Constant last",
            "2.5f, -3.0f, 0.5f",
            "2.5f -3.0f +0.5f",
            "2.5f // x^2\n-3.0f // x\n0.5f",
            "c(2.5, -3L, 0.5)",
            "[2.5f0, -3.0f0, 0.5f0]",
            "\\\\ leading term first\n\\\\\nv = [5/2, -3, \\\n1/2]; \\\\ done",
            "v = [5/2, \\\\ square\n -3, 1/2]",
            "! a fit\nreal(dp), parameter :: c(3) = [2.5_dp, & ! square\n  -3.0_dp, &\n  & 0.5_dp]",
            "C     FIT OF MAY\n      DATA C / 2.5D0, -3.0D0, 0.5D0 /",
            "c = (/ 2.5, -3.0, 0.5 /) ! highest first",
            "2.5 ! a\n-3 ! b\n0.5 ! c",
            "c = [\n  2.5,  # square\n  # next\n  -3,\n  0.5  # last\n]",
            "p = [2.5 % square\n -3 % linear\n 0.5];",
            "(* a fit *) {2.5, -3, 0.5}",
            "-- a fit\n{2.5, -3, 0.5}",
            "2.5*x^2 - 3*x + 0.5 // my own fit",
            "2.5_dp*x**2 &\n  -3.0_dp*x + 0.5_dp ! the fit",
            "2.5*x^2 /* square */ - 3*x + \\\\ next the constant\n 0.5",
        ],
    );
    assert_warns("[0.1f, 2]", UP, "as written");
    assert_warns("double c[4] = {1, 2, 3};", UP, "declared with 4");
    assert_warns("\\\\ leading term first\n[1, 2]", UP, "contradicts");
    assert_refused(Syntax, UP, &[("[1, 2] /* open", "never closed")]);
}

#[test]
fn an_operator_is_not_taken_for_a_comment_or_a_suffix() {
    for text in [
        "2f -3",
        "2L - 3",
        "2.0f -3",
        "x - 3 // 2",
        "2 ! x - 3",
        "-3 -- theta*sqrt(4)",
        "2 theta -- 3 -6",
        "2x - Root[ # - 3 &, 1]",
    ] {
        assert_reads(text, None, &[-3, 2]);
    }
    for text in [
        "{1, 2} // Reverse",
        "x^2 - 2 % 7",
        "x^2 - 2 % prime",
        "x - 7 // x",
        "[1.5f-3, 2]",
        "2.5f*x - 1",
    ] {
        assert!(parse(text, UP).is_err(), "{text}");
    }
}

#[test]
fn a_ring_may_be_declared_first() {
    let rings = [
        "R<x> := PolynomialRing(Rationals());\nf := ",
        "> Q := RationalField(); P<x> := PolynomialRing(Q);\n> g := ",
        "R.<x> = PolynomialRing(QQ)\nmine = ",
        "sage: R.<x> = ZZ[]\nsage: ",
        "x = polygen(RealField(100), 'x'); ",
        "var('x')\n",
        "from sympy import *\nx = symbols('x', real=True)\np = ",
        "import sympy as sp\nx = sp.Symbol(\"x\")\n",
        "using Oscar\nR, x = polynomial_ring(QQ, \"x\")\nf = ",
        "R = QQ[x]\nf = ",
        "syms x\np = ",
        "x := Indeterminate(Rationals, \"x\");;\n",
        "// a test\nring r = 0,(x),dp;\npoly f = ",
    ];
    for ring in rings {
        assert_all_read(None, &[&format!("{ring}5*x^2 - 6*x + 1;")]);
        assert_refused(Unsupported, None, &[(&format!("{ring}y^2 - 2"), "several variables")]);
    }
    assert_all_read(
        None,
        &["ring r = 0,t,lp; poly f = 5t2-6t+1;", "x = var('x')\nsolve(5*x^2 == 6*x - 1, x)"],
    );
    let cases = [
        ("R<x> := PolynomialRing(GF(7));\nx^2 - 2", "finite field"),
        ("K := FiniteField(7); R<x> := PolynomialRing(K); x^2 - 2", "finite field"),
        ("R<x> := PolynomialRing(Integers(8));\nx^2 - 2", "finite field"),
        ("ring r = 32003,(x),dp;\npoly f = x2-2;", "finite field"),
        ("R = ZZ/7[x]\nx^2 - 2", "finite field"),
        ("R = QQ[x]/(x^3)\nx^2 - 2", "quotient"),
        ("R.<x> = Qp(p)[]\nx^2 - 2", "`Qp`"),
        ("R.<x,y> = QQ[]\nx^2 - 2", "several variables"),
        ("x = Symbol('x', positive=True)\nx**2 - 2", "`positive`"),
        ("syms x integer\nx^2 - 2", "`integer`"),
        ("7x5-19x3+3x2+1", "Singular"),
        ("R<x> := PolynomialRing(Rationals());\nf := x^2 - 2;\nRoots(f);", "another statement"),
    ];
    assert_refused(Unsupported, None, &cases);
    assert_refused(Ambiguous, None, &[("R = QQ[x]\nx^2 - 2\nx^3 - 1", "start another")]);
}

#[test]
fn markdown_is_taken_off() {
    assert_all_read(
        DOWN,
        &[
            "```\n2.5x^2 - 3x + 0.5\n```",
            "```python\nnp.array([2.5, -3, 0.5])\n```\n",
            "~~~ c++\nfloat c[] = {2.5f, -3.0f, 0.5f};\n~~~",
            "Here it is:\n\n  ```csv\n  x^2,x,1\n  2.5,-3,0.5\n  ```\nThanks",
            "```\ndrf 0 2\n0.5\n-3\n2.5\n```",
            "`2.5x^2 - 3x + 0.5`",
            "``` 2.5x^2 - 3x + 0.5 ```",
            "```text\n2.5x^2 - 3x + 0.5```",
            "`2.5`10 x^2 - 3 x + 0.5`",
            "| x^2 | x | 1 |\n|---:|:-:|---|\n| 2.5 | -3 | 0.5 |",
            "power | coefficient\n--- | ---\n2 | 2.5\n1 | -3\n0 | 0.5",
        ],
    );
    assert_eq!(parse("```\nx +\n* 1\n```", None).unwrap_err().position(), Some((3, 1)));
    assert_refused(Syntax, None, &[("```\nx^2 - 2", "no partner"), ("```\n```", "empty")]);
    assert_refused(Unsupported, None, &[("```\nx\n```\n```\nx - 1\n```", "several polynomials")]);
    assert_refused(Ambiguous, None, &[("```\nx^2\n```\n+ 1", "outside")]);
}

#[test]
fn units_under_the_titles_are_skipped() {
    let told = [
        "x^2,x,1\nm/s^2,m/s,m\n2.5,-3,0.5",
        "x^2,x,1\nm^2,m,1\n2.5,-3,0.5",
        "id;const;linear;quadratic\n;[V];[V/K];[V/K²]\n7;0.5;-3;2.5",
        "x^2 x const\n(1/s^2) (1/s) (-)\n2.5 -3 0.5",
        "# x^2 x 1\n# V V V\n2.5 -3 0.5",
        "power,coefficient\n-,mV\n2,2.5\n1,-3\n0,0.5",
    ];
    assert_all_read(None, &told);
    let ordered = [
        "c0,c1,c2\n°C,°C/mV,°C/mV^2\n0.5,-3,2.5",
        "c0,c1,c2\nm,m^2,m^3\n0.5,-3,2.5",
        "name,c0,c1,c2,min,max\n-,K,K/V,K V^-2,V,V\nprobe,0.5,-3,2.5,0,9",
        "id,gain,drift,bow\n-,V,mV,%\n7,0.5,-3,2.5",
        "c0,c1,c2\n-,,-\n0.5,-3,2.5",
        "coefficient\n[mV]\n0.5\n-3\n2.5",
    ];
    assert_all_read(UP, &ordered);
    ordered.iter().for_each(|text| assert_warns(text, UP, "units"));
    assert_all_read(None, &["a,b,c\nx^2,x,1\n2.5,-3,0.5"]);
    assert_refused(
        Ambiguous,
        UP,
        &[("c0,c1\nV,10^-3 V\n1,2", "scale"), ("c0,c1\nV,[1e-3]\n1,2", "scale")],
    );
}

#[test]
fn a_batch_skips_the_same() {
    let text = "```csv\n/* fits */\nname,x^2,x,1,max\n,V,V,V,K\na,5,-6,1,9\nb,2.5f,-3,0.5,9\n```";
    let mut batch = Batch::new(None);
    let lines: Vec<_> = text.lines().filter_map(|line| batch.push(line.into())).collect();
    assert_eq!(lines.iter().map(|line| line.number()).collect::<Vec<_>>(), [5, 6]);
    assert_all_read(None, &[lines[0].text(), lines[1].text()]);
}
