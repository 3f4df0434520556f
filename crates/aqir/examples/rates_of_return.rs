//! Every internal rate of return of a cash flow. A spreadsheet finds one, and may miss the rest.

use aqir::{Options, Polynomial};

fn main() -> Result<(), aqir::Error> {
    // Year by year: an outlay, income, a refit, and income again. Text keeps the cents exact.
    let flows = ["-1000.00", "3600.00", "-4310.00", "1716.00"];
    // With g = 1 + rate, the flow's final value is a polynomial in g.
    let growths =
        Polynomial::from_descending(flows)?.roots_with(&Options::new().range(0, "inf"))?;
    for growth in &growths {
        println!("{:.2}% a year", 100.0 * (growth.to_f64()? - 1.0));
    }
    assert_eq!(growths.len(), 3);
    Ok(())
}
