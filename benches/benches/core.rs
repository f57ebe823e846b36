//! Criterion benchmarks of the integration core.

use criterion::{Criterion, Throughput};
use poynting::prelude::*;
use poynting_benches::{Support, grid, wave};

fn near(criterion: &mut Criterion) -> Result<()> {
    let mut group = criterion.benchmark_group("near");
    let lossy = Wave::new(wave()?.frequency(), Medium::new(4.0, 1.0, 0.01)?)?;
    let cases = [
        ("square", wave()?, 2000, 2000, false),
        ("lossy", lossy, 2000, 2000, false),
        ("both kinds", wave()?, 2000, 2000, true),
        ("few points", wave()?, 500_000, 4, false),
        ("few sources", wave()?, 4, 100_000, false),
    ];
    for (name, wave, sources, points, is_mixed) in cases {
        let mixed = |e: Element| if is_mixed { Element::new(e.position, e.electric, e.electric) } else { e };
        let currents = Currents::new(wave, Support::Sphere(2.0).elements(sources).into_iter().map(mixed))?;
        let points: Vec<_> = Support::Sphere(3.0).points(points, 2).collect();
        group.throughput(Throughput::Elements((sources * points.len()) as u64));
        group.bench_function(name, |bench| bench.iter(|| currents.fields_at(&points, Tolerance::DEFAULT)));
    }
    Ok(())
}

fn far(criterion: &mut Criterion) -> Result<()> {
    let (mut group, grid) = (criterion.benchmark_group("far"), grid()?);
    let directions: Vec<_> = grid.directions().collect();
    let cases = [
        ("small", Support::Sphere(1.0), 1000),
        ("medium", Support::Sphere(10.0), 100_000),
        ("planar", Support::Square(40.0), 100_000),
    ];
    for (name, support, count) in cases {
        let (currents, tolerance) = (Currents::new(wave()?, support.elements(count))?, Tolerance::DEFAULT);
        group.bench_function(format!("{name}/grid"), |bench| {
            bench.iter(|| currents.far_field_grid(&grid, tolerance))
        });
        group.bench_function(format!("{name}/scattered"), |bench| {
            bench.iter(|| currents.far_fields(&directions, tolerance))
        });
        group.bench_function(format!("{name}/report"), |bench| {
            bench.iter(|| Report::new(&currents, tolerance))
        });
    }
    Ok(())
}

fn main() -> Result<()> {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    near(&mut criterion)?;
    far(&mut criterion)?;
    criterion.final_summary();
    Ok(())
}
