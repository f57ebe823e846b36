//! The impedances between the modes of every pair of elements, worked out on all cores and handed on in a fixed order.

use std::collections::HashMap;

use poynting_green::{Complex64, Result, parallel};

use super::discretization::Discretization;
use super::geometry::mesh::TRIAL_MODES;
use super::integrals::{Integrator, Tube, Workspace};

/// The pairs of elements are worked out in squares of this side, whose entries of the matrices stay in the cache.
const TILE: usize = 12;

/// The most blocks that are kept for the copies in a fan, which take about 100 MB.
const MOST_SHARED: usize = 200_000;

/// The shared blocks in one job.
const JOB: usize = 16;

/// The elements as the integrals see them. Each takes its axis from its run, since a tiny one's own is mostly rounding.
pub(super) fn tubes(mesh: &Discretization) -> Vec<Tube> {
    let tube = |index: usize| {
        let (element, segment) = (&mesh.elements[index], &mesh.tubes[index]);
        Tube {
            centre: segment.centre(),
            axis: mesh.runs.runs[element.run].tube.axis(),
            half: 0.5 * element.length(),
            radius: segment.radius,
            modes: element.degree + 1 + TRIAL_MODES,
            is_buried: mesh.is_buried(index),
        }
    };
    (0..mesh.elements.len()).map(tube).collect()
}

/// Calls `visit` with each pair of elements, the earlier first, of which one is `wanted`, and with their block by rows.
pub(super) fn for_each_block(
    mesh: &Discretization,
    integrator: &Integrator,
    is_wanted: &[bool],
    mut visit: impl FnMut([usize; 2], &[Complex64]),
) -> Result<()> {
    let (tubes, count) = (&tubes(mesh), mesh.elements.len());
    let shared = Shared::new(mesh, integrator, tubes)?;
    // The lists of blocks are kept, since fresh memory costs more than filling it.
    let mut tiles: Vec<_> = (0..count).step_by(TILE).map(|_| Ok(Vec::new())).collect();
    for (row, first) in (0..count).step_by(TILE).enumerate() {
        let pairs = |offset: usize| {
            let sources = first + offset * TILE..count.min(first + (offset + 1) * TILE);
            let all = sources.flat_map(move |source| {
                (first..(first + TILE).min(source + 1)).map(move |test| [test, source])
            });
            all.filter(|&[test, source]| is_wanted[test] || is_wanted[source])
        };
        parallel::for_each_chunk(&mut tiles[row..], 1, |offset, tile| {
            let (mut values, mut workspace) =
                (std::mem::replace(&mut tile[0], Ok(Vec::new())).unwrap_or_default(), Workspace::default());
            values.clear();
            let outcome =
                pairs(offset).try_for_each(|[test, source]| match shared.get(mesh, [test, source]) {
                    Some(block) => {
                        values.extend_from_slice(block);
                        Ok(())
                    }
                    None => integrator.block(&tubes[test], &tubes[source], &mut workspace, &mut values),
                });
            tile[0] = outcome.map(|()| values);
        });
        for (offset, tile) in tiles[row..].iter().enumerate() {
            let mut rest = &tile.as_ref().map_err(Clone::clone)?[..];
            for [test, source] in pairs(offset) {
                let (block, later) = rest.split_at(tubes[test].modes * tubes[source].modes);
                visit([test, source], block);
                rest = later;
            }
        }
    }
    Ok(())
}

/// The blocks that the copies in a fan have in common.
struct Shared {
    indices: HashMap<(usize, usize, i64), usize>,
    blocks: Vec<Vec<Complex64>>,
}

fn key(mesh: &Discretization, [test, source]: [usize; 2]) -> Option<(usize, usize, i64)> {
    mesh.blades.get(test)?.as_ref()?.against(mesh.blades[source]?)
}

impl Shared {
    fn new(mesh: &Discretization, integrator: &Integrator, tubes: &[Tube]) -> Result<Self> {
        let (mut indices, mut firsts, count) = (HashMap::new(), Vec::new(), mesh.blades.len());
        for pair in (0..count).flat_map(|test| (test..count).map(move |source| [test, source])) {
            if let Some(key) = key(mesh, pair).filter(|_| firsts.len() < MOST_SHARED) {
                indices.entry(key).or_insert_with(|| {
                    firsts.push(pair);
                    firsts.len() - 1
                });
            }
        }
        let job = |pairs: &&[[usize; 2]]| -> Result<Vec<_>> {
            let mut workspace = Workspace::default();
            let block = |&[test, source]: &[usize; 2]| {
                let mut values = Vec::new();
                integrator.block(&tubes[test], &tubes[source], &mut workspace, &mut values).map(|()| values)
            };
            pairs.iter().map(block).collect()
        };
        let blocks = parallel::map(&firsts.chunks(JOB).collect::<Vec<_>>(), job)
            .into_iter()
            .collect::<Result<Vec<_>>>()?;
        Ok(Self { indices, blocks: blocks.into_iter().flatten().collect() })
    }

    fn get(&self, mesh: &Discretization, pair: [usize; 2]) -> Option<&[Complex64]> {
        Some(&self.blocks[*self.indices.get(&key(mesh, pair)?)?])
    }
}
