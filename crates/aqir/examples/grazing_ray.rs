//! The order in which a ray meets a torus that it almost touches, and a sphere just behind.

use aqir::{Options, Polynomial, Root};

fn hits(name: &'static str, surface: &str) -> Result<Vec<(&'static str, Root)>, aqir::Error> {
    // The ray runs along x, a hair below the top of the torus.
    let along_ray = surface.replace('x', "(t - 5)").replace('y', "0").replace('z', "(1 - 1e-40)");
    let roots = along_ray.parse::<Polynomial>()?.roots_with(&Options::new().range(0, "inf"))?;
    Ok(roots.into_iter().map(|root| (name, root)).collect())
}

fn main() -> Result<(), aqir::Error> {
    let mut all = hits("torus", "(x^2 + y^2 + z^2 + 8)^2 = 36*(x^2 + y^2)")?;
    all.extend(hits("sphere", "(x + 3 - 1e-20)^2 + y^2 + z^2 = 1")?);
    all.sort_by(|a, b| {
        a.1.compare(&b.1).expect("with rational coefficients and no limits, comparison always ends")
    });
    for (name, t) in &all {
        println!("{name:<6} at t = {t:.25}, which is {} as an f64", t.to_f64()?);
    }
    let order: Vec<_> = all.iter().map(|(name, _)| *name).collect();
    assert_eq!(order, ["torus", "sphere", "torus", "sphere", "torus", "torus"]);
    Ok(())
}
