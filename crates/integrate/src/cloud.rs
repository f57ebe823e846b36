//! Point currents, packed for the kernels.

use poynting_green::{Complex64, ComplexVector, Element, Interval, Vector, parallel};

/// The elements that are copied or measured in one job.
const JOB: usize = 16_384;

/// The real and imaginary parts of x, then of y, then of z.
pub(crate) type Moment = [f64; 6];

pub(crate) fn pack(moment: &ComplexVector) -> Moment {
    [moment.x.re, moment.x.im, moment.y.re, moment.y.im, moment.z.re, moment.z.im]
}

pub(crate) fn unpack(moment: &Moment) -> ComplexVector {
    ComplexVector::from_fn(|axis, _| Complex64::new(moment[2 * axis], moment[2 * axis + 1]))
}

/// Positions and moments. A kind of moment that no element has takes no memory and no time.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cloud {
    positions: Vec<[f64; 3]>,
    /// Electric, then magnetic; each is empty or as long as `positions`.
    moments: [Vec<Moment>; 2],
}

impl Cloud {
    pub(crate) fn with_capacity(capacity: usize) -> Self {
        Self { positions: Vec::with_capacity(capacity), ..Self::default() }
    }

    /// The cloud of some elements, if all of them are kept, and if a few show which kinds of moment there are.
    pub(crate) fn of_all(elements: &[Element], is_kept: impl Fn(&Element) -> bool + Sync) -> Option<Self> {
        let packed = |element: &Element| [pack(&element.electric), pack(&element.magnetic)];
        let list = |kind: usize| {
            let is_there = elements
                .iter()
                .step_by(1 + elements.len() / 256)
                .any(|element| packed(element)[kind] != [0.0; 6]);
            vec![[0.0; 6]; if is_there { elements.len() } else { 0 }]
        };
        let mut cloud = Self { positions: vec![[0.0; 3]; elements.len()], moments: [0, 1].map(list) };
        let mut lists = cloud.moments.each_mut().map(|list| list.chunks_mut(JOB));
        let job = |positions| (positions, lists.each_mut().map(|list| list.next().unwrap_or_default()), true);
        let mut jobs: Vec<_> = cloud.positions.chunks_mut(JOB).map(job).collect();
        parallel::for_each_chunk(&mut jobs, 1, |job, part| {
            let (positions, lists, is_whole) = &mut part[0];
            for (index, element) in elements[job * JOB..].iter().take(JOB).enumerate() {
                positions[index] = element.position.into();
                for (list, moment) in lists.iter_mut().zip(packed(element)) {
                    match list.get_mut(index) {
                        Some(place) => *place = moment,
                        None => *is_whole &= moment == [0.0; 6],
                    }
                }
                *is_whole &= is_kept(element);
            }
        });
        jobs.iter().all(|job| job.2).then_some(cloud)
    }

    pub(crate) fn push(&mut self, element: &Element) {
        for (list, moment) in self.moments.iter_mut().zip([&element.electric, &element.magnetic]) {
            let moment = pack(moment);
            if list.is_empty() && moment != [0.0; 6] {
                list.reserve(self.positions.capacity());
                list.resize(self.positions.len(), [0.0; 6]);
            } else if list.is_empty() {
                continue;
            }
            list.push(moment);
        }
        self.positions.push(element.position.into());
    }

    /// Adds a run of another cloud, which has the same kinds of moment as the runs before it.
    pub(crate) fn extend(&mut self, run: CloudView<'_>) {
        self.positions.extend_from_slice(run.positions);
        self.moments.iter_mut().zip(run.moments).for_each(|(list, moments)| list.extend_from_slice(moments));
    }

    pub(crate) fn view(&self) -> CloudView<'_> {
        CloudView { positions: &self.positions, moments: [&self.moments[0], &self.moments[1]] }
    }
}

impl<'a> FromIterator<&'a Element> for Cloud {
    fn from_iter<I: IntoIterator<Item = &'a Element>>(elements: I) -> Self {
        let elements = elements.into_iter();
        let mut cloud = Self::with_capacity(elements.size_hint().0);
        elements.for_each(|element| cloud.push(element));
        cloud
    }
}

/// A run of a [`Cloud`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct CloudView<'a> {
    pub(crate) positions: &'a [[f64; 3]],
    pub(crate) moments: [&'a [Moment]; 2],
}

impl<'a> CloudView<'a> {
    pub(crate) fn len(&self) -> usize {
        self.positions.len()
    }

    /// Run number `index`, of at most `size` elements.
    #[inline(always)]
    pub(crate) fn chunk(&self, index: usize, size: usize) -> Self {
        self.slice(index * size..self.len().min((index + 1) * size))
    }

    #[inline(always)]
    pub(crate) fn slice(&self, range: std::ops::Range<usize>) -> Self {
        let part = |list: &'a [Moment]| list.get(range.clone()).unwrap_or_default();
        Self { moments: [part(self.moments[0]), part(self.moments[1])], positions: &self.positions[range] }
    }

    /// How many kinds of moment there are to sum.
    pub(crate) fn kinds(&self) -> usize {
        self.moments.iter().filter(|list| !list.is_empty()).count()
    }

    /// The ranges of some measures of the positions, if there are any.
    pub(crate) fn ranges<const N: usize>(
        &self,
        measure: impl Fn(&[f64; 3]) -> [f64; N] + Sync,
    ) -> Option<[Interval; N]> {
        let of_job = |job: usize| {
            // Four running ranges, compared without `f64::min`, let the loop pipeline.
            let mut ranges = [[(f64::INFINITY, f64::NEG_INFINITY); N]; 4];
            for group in self.chunk(job, JOB).positions.chunks(ranges.len()) {
                for (ranges, values) in ranges.iter_mut().zip(group.iter().map(&measure)) {
                    for ((low, high), value) in ranges.iter_mut().zip(values) {
                        (*low, *high) = (
                            if value < *low { value } else { *low },
                            if value > *high { value } else { *high },
                        );
                    }
                }
            }
            ranges
        };
        let found = parallel::map_range(self.len().div_ceil(JOB), of_job).into_flattened();
        let whole = |index: usize| {
            let ranges = found.iter().map(|ranges| ranges[index]).filter(|(low, high)| low <= high);
            Interval::enclosing(ranges.flat_map(<[f64; 2]>::from))
        };
        (0..N).map(whole).collect::<Option<Vec<_>>>()?.try_into().ok()
    }

    /// The range of the positions along a unit vector.
    pub(crate) fn extent(&self, unit: Vector) -> Option<Interval> {
        self.ranges(|[x, y, z]| [unit.x * x + unit.y * y + unit.z * z]).map(|[range]| range)
    }

    /// The centre of the positions' bounding box, and their greatest distance from it.
    pub(crate) fn ball(&self) -> Option<(Vector, f64)> {
        let centre = Vector::from(self.ranges(|&position| position)?.map(Interval::centre));
        let [squares] = self.ranges(|&position| [(Vector::from(position) - centre).norm_squared()])?;
        Some((centre, squares.max.sqrt()))
    }

    /// A copy of the elements at `indices`.
    pub(crate) fn gather(&self, indices: impl Iterator<Item = usize> + Clone) -> Cloud {
        let pick = |list: &[Moment]| {
            if list.is_empty() { Vec::new() } else { indices.clone().map(|i| list[i]).collect() }
        };
        Cloud { moments: self.moments.map(pick), positions: indices.map(|i| self.positions[i]).collect() }
    }

    pub(crate) fn points(&self) -> impl ExactSizeIterator<Item = Vector> + Clone + use<'a> {
        self.positions.iter().map(|&position| position.into())
    }

    pub(crate) fn elements(self) -> impl ExactSizeIterator<Item = Element> + use<'a> {
        let moment =
            move |kind: usize, index: usize| self.moments[kind].get(index).map(unpack).unwrap_or_default();
        self.points()
            .enumerate()
            .map(move |(index, position)| Element::new(position, moment(0, index), moment(1, index)))
    }
}
