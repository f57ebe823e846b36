//! The impedances between the modes of every pair of elements, worked out on all cores and handed on in a fixed order.

use std::cmp::Reverse;
use std::collections::HashMap;

use poynting_green::{Complex64, Result, parallel};

use super::discretization::Discretization;
use super::geometry::mesh::TRIAL_MODES;
use super::integrals::{Integrator, Tube, Workspace};

/// The pairs of elements are worked out in squares of this side, whose entries of the matrices stay in the cache.
const TILE: usize = 12;

/// The most blocks that are kept for several pairs, which take about 100 MB, and the most that are counted to find them.
const MOST_SHARED: usize = 200_000;
const MOST_COUNTED: usize = 1_000_000;

/// About their share of the fill's time.
const SHARED_WORK: f64 = 0.5;

/// The shared blocks in one job.
const JOB: usize = 16;

/// The jobs between two reports of the progress.
const JOBS_PER_STAGE: usize = 256;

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

/// Calls `visit` with the leaders of each pair of orbits, the earlier first, that is wanted, and with their block
/// by rows. That is the sum over all pairs of their elements, each with its signs.
pub(super) fn for_each_block(
    mesh: &Discretization,
    integrator: &Integrator,
    is_wanted: impl Fn([usize; 2]) -> bool + Sync,
    progress: impl Fn(f64) -> Result<()> + Sync,
    mut visit: impl FnMut([usize; 2], &[Complex64]),
) -> Result<()> {
    let (tubes, leaders) = (&tubes(mesh), &Vec::from_iter(mesh.orbits.leaders()));
    let is_wanted = &is_wanted;
    let blocks = Blocks::new(mesh, integrator, tubes, &progress)?;
    let (count, begun) = (leaders.len(), if blocks.shared.is_empty() { 0.0 } else { SHARED_WORK });
    let side = (TILE * count / tubes.len()).max(TILE / 4);
    // The lists of blocks are kept, since fresh memory costs more than filling it.
    let mut tiles: Vec<_> = (0..count).step_by(side).map(|_| Ok(Vec::new())).collect();
    for (row, first) in (0..count).step_by(side).enumerate() {
        progress(1.0 - (1.0 - begun) * (1.0 - first as f64 / count as f64).powi(2))?;
        let pairs = |offset: usize| {
            let sources = first + offset * side..count.min(first + (offset + 1) * side);
            let all = sources.flat_map(move |source| {
                (first..(first + side).min(source + 1)).map(move |test| [leaders[test], leaders[source]])
            });
            all.filter(|&pair| is_wanted(pair))
        };
        parallel::for_each_chunk(&mut tiles[row..], 1, |offset, tile| {
            let (mut values, mut workspace) =
                (std::mem::replace(&mut tile[0], Ok(Vec::new())).unwrap_or_default(), Workspace::default());
            values.clear();
            let outcome =
                pairs(offset).try_for_each(|pair| blocks.of_orbits(pair, &mut workspace, &mut values));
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

/// The source of the blocks, with those that several pairs have in common.
struct Blocks<'a> {
    mesh: &'a Discretization,
    integrator: &'a Integrator,
    tubes: &'a [Tube],
    shared: HashMap<(usize, usize, [i64; 3]), Vec<Complex64>>,
}

impl<'a> Blocks<'a> {
    fn new(
        mesh: &'a Discretization,
        integrator: &'a Integrator,
        tubes: &'a [Tube],
        progress: &(impl Fn(f64) -> Result<()> + Sync),
    ) -> Result<Self> {
        // The first pair with each key, in their order, and how many have it.
        let (mut indices, mut firsts, orbits) = (HashMap::new(), Vec::new(), &mesh.orbits);
        for (orbit, test) in orbits.leaders().enumerate().filter(|_| mesh.shares_blocks()) {
            for pair in
                (orbit..orbits.count()).flat_map(|other| orbits.pieces(other)).map(|&source| [test, source])
            {
                let Some(key) = mesh.block_key(pair) else { continue };
                if let Some(&index) = indices.get(&key) {
                    let (_, _, count): &mut (_, _, usize) = &mut firsts[index];
                    *count += 1;
                } else if firsts.len() < MOST_COUNTED {
                    indices.insert(key, firsts.len());
                    firsts.push((key, pair, 1));
                }
            }
        }
        firsts.retain(|&(_, _, count)| count > 1);
        firsts.sort_by_key(|&(_, _, count)| Reverse(count));
        firsts.truncate(MOST_SHARED);
        let mut shared = HashMap::with_capacity(firsts.len());
        for stage in firsts.chunks(JOB * JOBS_PER_STAGE) {
            progress(SHARED_WORK * shared.len() as f64 / firsts.len() as f64)?;
            let job = |pairs: &&[(_, [usize; 2], _)]| -> Result<Vec<_>> {
                let mut workspace = Workspace::default();
                let block = |&(key, [test, source], _): &(_, [usize; 2], _)| {
                    let mut values = Vec::new();
                    integrator
                        .block(&tubes[test], &tubes[source], &mut workspace, &mut values)
                        .map(|()| (key, values))
                };
                pairs.iter().map(block).collect()
            };
            for blocks in parallel::map(&Vec::from_iter(stage.chunks(JOB)), job) {
                shared.extend(blocks?);
            }
        }
        Ok(Self { mesh, integrator, tubes, shared })
    }

    /// Appends the block of two elements.
    fn of_elements(
        &self,
        pair: [usize; 2],
        workspace: &mut Workspace,
        values: &mut Vec<Complex64>,
    ) -> Result<()> {
        let Some(block) = self.mesh.block_key(pair).and_then(|key| self.shared.get(&key)) else {
            return self.integrator.block(&self.tubes[pair[0]], &self.tubes[pair[1]], workspace, values);
        };
        values.extend_from_slice(block);
        Ok(())
    }

    /// Appends the block of two leaders' orbits. Every element of the first sees the same of the second.
    fn of_orbits(
        &self,
        [test, source]: [usize; 2],
        workspace: &mut Workspace,
        values: &mut Vec<Complex64>,
    ) -> Result<()> {
        let (orbits, width, start) = (&self.mesh.orbits, self.tubes[source].modes, values.len());
        let [tested, driving] = [test, source].map(|leader| orbits.pieces(orbits.member(leader).orbit));
        if tested.len() == 1 && driving.len() == 1 {
            return self.of_elements([test, source], workspace, values);
        }
        let size = self.tubes[test].modes * width;
        values.resize(start + size, Complex64::ZERO);
        for &element in driving {
            self.of_elements([test, element], workspace, values)?;
            let (sums, block) = values[start..].split_at_mut(size);
            let factors = orbits.member(element).signs.map(|sign| sign * tested.len() as f64);
            for (sums, row) in sums.chunks_exact_mut(width).zip(block.chunks_exact(width)) {
                sums.iter_mut()
                    .zip(row)
                    .enumerate()
                    .for_each(|(mode, (sum, value))| *sum += value * factors[mode % 2]);
            }
            values.truncate(start + size);
        }
        Ok(())
    }
}
