//! A sum of products of bundles, a few columns at a time, written once for every vector unit.

/// The most numbers in a bundle.
pub const LANES: usize = 8;

/// The most rows in a sum. A row is one digit of a product's shorter factor times the other factor.
/// It changes a column by less than 2^53, so with its carry a column stays below 2^63 in size.
pub const MOST_ROWS: usize = 1000;

/// The sums of so many columns stay in registers, and hide the latency of a multiplication.
pub(super) const TILE: usize = 4;

/// The zeros at each end of a factor, which a tile may reach into.
pub(super) const MARGIN: usize = TILE - 1;

pub(super) const MASK: u64 = (1 << 52) - 1;

/// One digit of each lane.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub(crate) struct Place(pub(crate) [u64; LANES]);

#[derive(Clone, Copy, Debug)]
pub(super) enum Factor<'a> {
    Each(&'a [Place]),
    Shared(&'a [u64]),
}

/// One term of a sum of bundles.
#[derive(Clone, Copy, Debug)]
pub struct Product<'a> {
    /// One factor, with its margins.
    pub(super) padded: &'a [Place],
    pub(super) factor: Factor<'a>,
    /// The place of the product's lowest digit.
    pub(super) shift: isize,
    /// The lanes in which it is subtracted.
    pub(super) negative: u8,
}

impl Product<'_> {
    /// The same, with the other sign in the lanes whose bits are set.
    #[must_use]
    #[inline]
    pub fn negated(self, lanes: u8) -> Self {
        Self { negative: self.negative ^ lanes, ..self }
    }

    #[inline]
    pub(super) fn lengths(&self) -> [usize; 2] {
        let factor = match self.factor {
            Factor::Each(places) => places.len(),
            Factor::Shared(digits) => digits.len(),
        };
        [self.padded.len() - 2 * MARGIN, factor]
    }
}

/// The instructions for some neighbouring lanes. Their integers wrap.
pub(crate) trait Vectors: Copy {
    const WIDTH: usize;
    type Integers: Copy;
    /// A sum of products of digits.
    type Sum: Copy;

    fn splat(self, value: u64) -> Self::Integers;
    fn load(self, lanes: &[u64]) -> Self::Integers;
    fn store(self, lanes: &mut [u64], value: Self::Integers);
    fn add(self, a: Self::Integers, b: Self::Integers) -> Self::Integers;
    fn sub(self, a: Self::Integers, b: Self::Integers) -> Self::Integers;
    fn xor(self, a: Self::Integers, b: Self::Integers) -> Self::Integers;
    /// All ones in each lane whose bit is set.
    fn expand(self, lanes: u8) -> Self::Integers;
    /// A bit for each lane that is not zero.
    fn nonzero(self, a: Self::Integers) -> u8;
    /// The lowest digit of a signed column, and the carry.
    fn split(self, column: Self::Integers) -> [Self::Integers; 2];

    fn zero(self) -> Self::Sum;
    /// Adds the product of two digits, each as `encode` gives it.
    fn multiply_add(self, sum: Self::Sum, a: Self::Integers, b: Self::Integers) -> Self::Sum;
    /// What a sum of so many products adds to its own column, and to the next.
    fn halves(self, sum: Self::Sum, count: usize) -> [Self::Integers; 2];

    /// Digits as this unit multiplies them. Zero stays zero.
    #[inline(always)]
    fn encode(self, digits: Self::Integers) -> Self::Integers {
        digits
    }
}

/// One lane at a time, on any processor.
#[derive(Clone, Copy)]
pub(super) struct Scalar;

#[rustfmt::skip]
impl Vectors for Scalar {
    const WIDTH: usize = 1;
    type Integers = u64;
    type Sum = u128;

    #[inline(always)] fn splat(self, value: u64) -> u64 { value }
    #[inline(always)] fn load(self, lanes: &[u64]) -> u64 { lanes[0] }
    #[inline(always)] fn store(self, lanes: &mut [u64], value: u64) { lanes[0] = value }
    #[inline(always)] fn add(self, a: u64, b: u64) -> u64 { a.wrapping_add(b) }
    #[inline(always)] fn sub(self, a: u64, b: u64) -> u64 { a.wrapping_sub(b) }
    #[inline(always)] fn xor(self, a: u64, b: u64) -> u64 { a ^ b }
    #[inline(always)] fn expand(self, lanes: u8) -> u64 { u64::from(lanes & 1).wrapping_neg() }
    #[inline(always)] fn nonzero(self, a: u64) -> u8 { u8::from(a != 0) }
    #[inline(always)] fn split(self, a: u64) -> [u64; 2] { [a & MASK, (a as i64 >> 52) as u64] }
    #[inline(always)] fn zero(self) -> u128 { 0 }
    #[inline(always)] fn multiply_add(self, sum: u128, a: u64, b: u64) -> u128 { sum + u128::from(a) * u128::from(b) }
    #[inline(always)] fn halves(self, sum: u128, _: usize) -> [u64; 2] { [sum as u64 & MASK, (sum >> 52) as u64] }
}

/// The columns of a sum from the place `first` up, which are to become the digits in `places`.
pub(crate) struct Job<'a, 'b> {
    pub(super) lists: [&'a [Product<'b>]; 2],
    pub(super) first: isize,
    /// Whole tiles, with room for the last carry. The lowest place is left at zero: only its carry counts.
    pub(super) places: &'a mut [Place],
    pub(super) lanes: usize,
}

impl Job<'_, '_> {
    /// Writes the sum's absolute values. Returns the negative lanes, and how many places are in use.
    #[inline(always)]
    pub(crate) fn run<V: Vectors>(mut self, unit: V) -> (u8, usize) {
        let (mut negative, mut length) = (0, 1);
        for lane in (0..self.lanes).step_by(V::WIDTH) {
            // This tells the compiler that the lanes lie within a place.
            let lane = lane % LANES / V::WIDTH * V::WIDTH;
            let signs = self.add_up(unit, lane);
            let is_negative = unit.nonzero(signs);
            let mut carry = unit.sub(unit.splat(0), signs);
            for (index, place) in self.places.iter_mut().enumerate().skip(1) {
                let mut digits = unit.load(&place.0[lane..]);
                if is_negative != 0 {
                    let [flips, _] = unit.split(signs);
                    [digits, carry] = unit.split(unit.add(unit.xor(digits, flips), carry));
                }
                unit.store(&mut place.0[lane..], unit.encode(digits));
                if unit.nonzero(digits) != 0 {
                    length = length.max(index + 1);
                }
            }
            negative |= is_negative << lane;
        }
        self.places[0] = Place::default();
        (negative, length)
    }

    /// Writes the sum in two's complement, and returns all ones where it is negative.
    #[inline(always)]
    fn add_up<V: Vectors>(&mut self, unit: V, lane: usize) -> V::Integers {
        let mut carry = unit.splat(0);
        for (index, places) in self.places.as_chunks_mut::<TILE>().0.iter_mut().enumerate() {
            let mut tile = Tile::new(unit, lane, carry);
            for list in self.lists {
                for product in list {
                    tile.add(product, self.first + (index * TILE) as isize);
                }
            }
            tile.settle();
            carry = unit.splat(0);
            for (place, column) in places.iter_mut().zip(tile.columns) {
                let digits;
                [digits, carry] = unit.split(unit.add(column, carry));
                unit.store(&mut place.0[lane..], digits);
            }
            carry = unit.add(carry, tile.columns[TILE]);
        }
        carry
    }
}

/// Some neighbouring columns. Products with the same signs share the `sums`.
struct Tile<V: Vectors> {
    unit: V,
    lane: usize,
    columns: [V::Integers; TILE + 1],
    sums: [V::Sum; TILE],
    rows: usize,
    negative: u8,
}

impl<V: Vectors> Tile<V> {
    #[inline(always)]
    fn new(unit: V, lane: usize, carry: V::Integers) -> Self {
        let mut columns = [unit.splat(0); TILE + 1];
        columns[0] = carry;
        Self { unit, lane, columns, sums: [unit.zero(); TILE], rows: 0, negative: 0 }
    }

    /// Adds the products of digits that start in the tile, whose lowest place is `first`.
    #[inline(always)]
    fn add(&mut self, product: &Product<'_>, first: isize) {
        // Row j meets the padded digits from `top - j` on.
        let Ok(top) = usize::try_from(first - product.shift + MARGIN as isize) else { return };
        // Most coefficients have one digit, and a loop over it would cost more than its row does.
        if let Factor::Shared(&[digit]) = product.factor {
            if let Some(window) = product.padded.get(top..top + TILE) {
                self.count(1, product.negative);
                self.add_row(window, self.unit.encode(self.unit.splat(digit)));
            }
            return;
        }
        let from = (top + TILE).saturating_sub(product.padded.len());
        let to = product.lengths()[1].min(top + 1);
        if from >= to {
            return;
        }
        let (unit, lane) = (self.unit, self.lane);
        let windows = product.padded[top + 1 - to..top + TILE - from].windows(TILE);
        self.count(to - from, product.negative);
        match product.factor {
            Factor::Each(places) => {
                for (window, place) in windows.zip(places[from..to].iter().rev()) {
                    self.add_row(window, unit.load(&place.0[lane..]));
                }
            }
            Factor::Shared(digits) => {
                for (window, &digit) in windows.zip(digits[from..to].iter().rev()) {
                    self.add_row(window, unit.encode(unit.splat(digit)));
                }
            }
        }
    }

    /// Prepares for so many more rows, which are subtracted in the `negative` lanes.
    #[inline(always)]
    fn count(&mut self, rows: usize, negative: u8) {
        if negative != self.negative {
            self.settle();
            self.negative = negative;
        }
        self.rows += rows;
    }

    #[inline(always)]
    fn add_row(&mut self, window: &[Place], digit: V::Integers) {
        for (sum, place) in self.sums.iter_mut().zip(&window[..TILE]) {
            *sum = self.unit.multiply_add(*sum, self.unit.load(&place.0[self.lane..]), digit);
        }
    }

    /// Moves the sums into the columns, with their signs.
    #[inline(always)]
    fn settle(&mut self) {
        if self.rows == 0 {
            return;
        }
        let (unit, mut below) = (self.unit, self.unit.splat(0));
        let signs = unit.expand(self.negative >> self.lane);
        for (index, column) in self.columns.iter_mut().enumerate() {
            let mut amount = below;
            if let Some(sum) = self.sums.get_mut(index) {
                let [low, high] = unit.halves(std::mem::replace(sum, unit.zero()), self.rows);
                (amount, below) = (unit.add(amount, low), high);
            }
            *column = unit.add(*column, unit.sub(unit.xor(amount, signs), signs));
        }
        self.rows = 0;
    }
}
