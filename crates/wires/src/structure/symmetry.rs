//! Reflections and rotations that leave an antenna and every one of its gaps as they are.
//!
//! The currents then have the same symmetry, as those of a monopole and its image do. So a method needs unknowns only on
//! one of each set of wires that are images of one another, which is called an *orbit*.

use poynting_green::Vector;
use poynting_green::nalgebra::Matrix3;

use super::Structure;
use super::segment::Segment;

/// An image must lie within this share of its length. What so slight a lack of symmetry would change is as small.
const SAME: f64 = 1e-9;

/// The search ends after this many motions that fail, as they all may for an antenna that is nearly symmetric.
const MOST_FAILURES: usize = 64;

/// One reflection or rotation.
#[derive(Clone, Debug)]
pub(crate) struct Symmetry {
    /// The image of each piece of wire, and whether that runs against the moved piece.
    pub(crate) images: Vec<(usize, bool)>,
    /// −1 if the moved current must be reversed to give the same current again.
    pub(crate) sign: f64,
    /// The motion itself, about the centre of the first gap.
    pub(crate) motion: Matrix3<f64>,
}

impl Symmetry {
    /// Whether the same motion, about a `centre`, still takes each of some pieces that have moved to its image.
    pub(crate) fn holds_for(&self, tubes: &[Segment], centre: Vector) -> bool {
        tubes.iter().zip(&self.images).all(|(own, &(image, is_reversed))| {
            let (other, slack) = (&tubes[image], slack(own));
            let miss = |side: usize| {
                centre + self.motion * (own.ends()[side] - centre)
                    - other.ends()[side ^ usize::from(is_reversed)]
            };
            miss(0).amax().max(miss(1).amax()) <= slack
                && (other.radius - own.radius).abs() < SAME * own.radius
        })
    }
}

/// Some motions from which all others follow. The pieces of wire are `tubes`, and `gaps` are among them. `alike` says
/// whether a piece and its image, which may be reversed, have the same loads and junctions.
pub(crate) fn find(
    structure: &Structure,
    tubes: &[Segment],
    gaps: &[usize],
    alike: impl Fn(usize, usize, bool) -> bool,
) -> Vec<Symmetry> {
    let Some(gap) = gaps.first().map(|&gap| tubes[gap]).filter(|_| structure.plane_waves.is_empty()) else {
        return Vec::new();
    };
    // Every motion keeps the first gap's centre and its axis. So it is settled by where it takes one point off that axis.
    let (centre, axis) = (gap.centre(), gap.axis());
    let parts = |point: Vector| ((point - centre).dot(&axis), axis.cross(&(point - centre)).cross(&axis));
    let ends = || (0..tubes.len()).flat_map(|tube| tubes[tube].ends().map(|end| (tube, parts(end))));
    let Some((outermost, (height, outward))) = ends().max_by(|a, b| a.1.1.norm().total_cmp(&b.1.1.norm()))
    else {
        return Vec::new();
    };
    let (search, slack) = (Search::new(structure, tubes, gaps), slack(&tubes[outermost]));
    let along = axis * axis.transpose();
    if outward.norm() <= slack {
        return Vec::from_iter(search.image_under(Matrix3::identity() - 2.0 * along, &alike));
    }

    let (mut found, mut orbits, mut failures) = (Vec::new(), Orbits::new(tubes.len(), &[]), 0);
    let mut tried = vec![Matrix3::identity()];
    let frame = |outward: Vector| [outward.normalize(), axis.cross(&outward).normalize()];
    for (tube, (other_height, other)) in
        ends().filter(|(_, (_, other))| (other.norm() - outward.norm()).abs() <= slack)
    {
        let ([first, second], [to_first, to_second]) = (frame(outward), frame(other));
        for (flip, mirror) in [(1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)] {
            let is_known = tube != outermost && orbits.leader(tube) == orbits.leader(outermost);
            if is_known || (flip * height - other_height).abs() > slack || failures > MOST_FAILURES {
                continue;
            }
            let motion =
                flip * along + to_first * first.transpose() + mirror * to_second * second.transpose();
            // Each end that several pieces share gives the same motions again.
            if tried.iter().any(|other| (motion - other).amax() < SAME) {
                continue;
            }
            tried.push(motion);
            let Some(symmetry) = search.image_under(motion, &alike) else {
                failures += 1;
                continue;
            };
            found.push(symmetry);
            let merged = Orbits::new(tubes.len(), &found);
            if merged.freedom() < orbits.freedom() {
                orbits = merged
            } else {
                found.truncate(found.len() - 1)
            }
        }
    }
    found
}

fn slack(tube: &Segment) -> f64 {
    SAME * tube.length() + 32.0 * f64::EPSILON * tube.start.amax().max(tube.end.amax())
}

struct Search<'a> {
    structure: &'a Structure,
    tubes: &'a [Segment],
    gaps: &'a [usize],
    /// The tubes, by where their centres lie along [`Self::SLANT`].
    sorted: Vec<(f64, usize)>,
}

impl<'a> Search<'a> {
    /// A unit vector along which no usual antenna has two wires side by side.
    const SLANT: Vector = Vector::new(0.428_571_4, 0.559_017, 0.709_807_2);

    fn new(structure: &'a Structure, tubes: &'a [Segment], gaps: &'a [usize]) -> Self {
        let mut sorted: Vec<_> = tubes.iter().map(|tube| tube.centre().dot(&Self::SLANT)).zip(0..).collect();
        sorted.sort_by(|a, b| a.0.total_cmp(&b.0));
        Self { structure, tubes, gaps, sorted }
    }

    /// The symmetry that a motion about the first gap's centre is, if it is one.
    fn image_under(
        &self,
        motion: Matrix3<f64>,
        alike: &impl Fn(usize, usize, bool) -> bool,
    ) -> Option<Symmetry> {
        let gap = &self.tubes[self.gaps[0]];
        let moved = |point: Vector| gap.centre() + motion * (point - gap.centre());
        let keeps_ground = self.structure.ground.is_none_or(|ground| {
            (motion * Vector::z() - Vector::z()).amax() < SAME
                && (ground.screen().is_none() || moved(Vector::zeros()).amax() <= slack(gap))
        });
        let image = |index: usize| {
            let own = &self.tubes[index];
            let ([start, end], slack) = (own.ends().map(moved), slack(own).max(slack(gap)));
            let place = (0.5 * (start + end)).dot(&Self::SLANT);
            let near = self.sorted[self.sorted.partition_point(|other| other.0 < place - slack)..].iter();
            let mut matches = near.take_while(|other| other.0 <= place + slack).filter_map(|&(_, index)| {
                let other = &self.tubes[index];
                let lies_on =
                    |a: Vector, b: Vector| (other.start - a).norm().max((other.end - b).norm()) <= slack;
                [lies_on(start, end), lies_on(end, start)]
                    .iter()
                    .position(|&does| does)
                    .map(|side| (index, side == 1))
            });
            // Wires that coincide are left for the method to refuse.
            let (other, is_reversed) = matches.next().filter(|_| matches.next().is_none())?;
            let is_alike = (self.tubes[other].radius / own.radius - 1.0).abs() < SAME
                && alike(index, other, is_reversed);
            is_alike.then_some((other, is_reversed))
        };
        let (_, reverses_gaps) = image(self.gaps[0]).filter(|_| keeps_ground)?;
        if !self.gaps.iter().all(|&gap| image(gap) == Some((gap, reverses_gaps))) {
            return None;
        }
        let images = (0..self.tubes.len()).map(image).collect::<Option<_>>()?;
        Some(Symmetry { images, sign: if reverses_gaps { -1.0 } else { 1.0 }, motion })
    }
}

/// A piece's part in its orbit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Member {
    pub(crate) piece: usize,
    pub(crate) orbit: usize,
    /// What the even and the odd part of the leader's current are multiplied by here. A part that the symmetry forbids
    /// has zero.
    pub(crate) signs: [f64; 2],
    /// For each end, that of the leader which it is an image of. Both are 0 if the ends are images of each other.
    pub(crate) sides: [usize; 2],
}

#[derive(Clone, Debug)]
pub(crate) struct Orbits {
    /// For each piece.
    members: Vec<Member>,
    /// The pieces, one orbit after another. The first of an orbit has the lowest number, and is its leader.
    pieces: Vec<usize>,
    /// Where each orbit starts among those, and where the last one ends.
    starts: Vec<usize>,
}

impl Orbits {
    pub(crate) fn new(count: usize, symmetries: &[Symmetry]) -> Self {
        let (mut members, mut pieces, mut starts) =
            (vec![None::<Member>; count], Vec::with_capacity(count), vec![0]);
        for leader in 0..count {
            if members[leader].is_some() {
                continue;
            }
            members[leader] =
                Some(Member { piece: leader, orbit: starts.len() - 1, signs: [1.0; 2], sides: [0, 1] });
            let first = pieces.len();
            pieces.push(leader);
            let (mut next, mut allowed, mut is_folded) = (first, [1.0; 2], false);
            while let Some(own) = pieces.get(next).and_then(|&piece| members[piece]) {
                for Symmetry { images, sign, .. } in symmetries {
                    let ((piece, is_reversed), [even, odd], [start, end]) =
                        (images[own.piece], own.signs, own.sides);
                    let (even, sides) =
                        if is_reversed { (-even, [end, start]) } else { (even, [start, end]) };
                    let image = Member { piece, signs: [sign * even, sign * odd], sides, ..own };
                    pieces.extend(members[piece].is_none().then_some(piece));
                    // A part that comes back with the other sign must vanish.
                    let known = *members[piece].get_or_insert(image);
                    allowed =
                        [0, 1].map(|part| allowed[part] * f64::from(known.signs[part] == image.signs[part]));
                    is_folded |= known.sides != image.sides;
                }
                next += 1;
            }
            for &piece in &pieces[first..] {
                members[piece] = members[piece].map(|member| Member {
                    signs: [0, 1].map(|part| member.signs[part] * allowed[part]),
                    sides: if is_folded { [0; 2] } else { member.sides },
                    ..member
                });
            }
            starts.push(pieces.len());
        }
        Self { members: members.into_iter().flatten().collect(), pieces, starts }
    }

    pub(crate) fn count(&self) -> usize {
        self.starts.len() - 1
    }

    /// How many even and odd parts are left to be found.
    pub(crate) fn freedom(&self) -> usize {
        self.leaders().flat_map(|leader| self.members[leader].signs).filter(|&sign| sign != 0.0).count()
    }

    pub(crate) fn is_trivial(&self) -> bool {
        self.freedom() == 2 * self.members.len()
    }

    pub(crate) fn member(&self, piece: usize) -> Member {
        self.members[piece]
    }

    pub(crate) fn pieces(&self, orbit: usize) -> &[usize] {
        &self.pieces[self.starts[orbit]..self.starts[orbit + 1]]
    }

    /// The leader of a piece's orbit.
    pub(crate) fn leader(&self, piece: usize) -> usize {
        self.pieces[self.starts[self.members[piece].orbit]]
    }

    /// The leader of each orbit.
    pub(crate) fn leaders(&self) -> impl ExactSizeIterator<Item = usize> + Clone {
        self.starts[..self.count()].iter().map(|&start| self.pieces[start])
    }
}
