//! A list that is cheap to make, and does not allocate for the roots of a low degree.

use core::ops::{Deref, DerefMut};

use crate::polynomial::MAX_DEGREE;

const SHORT: usize = 4;

/// It derefs to a slice. Only the room that is in use is ever written.
#[derive(Clone, Debug)]
pub struct List<T>(Room<T>);

#[derive(Clone, Debug)]
enum Room<T> {
    Short(usize, [T; SHORT]),
    Long(usize, [T; MAX_DEGREE]),
    #[cfg(feature = "std")]
    Heap(std::vec::Vec<T>),
}

impl<T: Copy> List<T> {
    /// An empty list. Any item will do as the `filler`.
    #[inline]
    pub(crate) fn new(filler: T) -> Self {
        Self(Room::Short(0, [filler; SHORT]))
    }

    /// Whether an item is wanted is hard to predict, so this does not branch on it.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn push_if(&mut self, is_wanted: bool, item: T) {
        match &mut self.0 {
            Room::Short(count, items) if *count < SHORT => {
                items[*count] = item;
                *count += usize::from(is_wanted);
            }
            _ if is_wanted => self.push_beyond_short(item),
            _ => {}
        }
    }

    /// Without `std`, no route takes a degree above [`MAX_DEGREE`], so there is always room.
    #[inline(never)]
    fn push_beyond_short(&mut self, item: T) {
        match &mut self.0 {
            Room::Short(_, short) => {
                let mut long = [item; MAX_DEGREE];
                long[..SHORT].copy_from_slice(short);
                self.0 = Room::Long(SHORT + 1, long);
            }
            #[cfg(feature = "std")]
            Room::Long(MAX_DEGREE, items) => self.0 = Room::Heap([&items[..], &[item]].concat()),
            Room::Long(count, items) => {
                items[*count] = item;
                *count += 1;
            }
            #[cfg(feature = "std")]
            Room::Heap(items) => items.push(item),
        }
    }

    pub(crate) fn insert(&mut self, place: usize, item: T) {
        self.push_if(true, item);
        for index in (place + 1..self.len()).rev() {
            self.swap(index - 1, index);
        }
    }

    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn clear(&mut self) {
        match &mut self.0 {
            Room::Short(count, _) | Room::Long(count, _) => *count = 0,
            #[cfg(feature = "std")]
            Room::Heap(items) => items.clear(),
        }
    }
}

impl<T> Deref for List<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        match &self.0 {
            Room::Short(count, items) => &items[..*count],
            Room::Long(count, items) => &items[..*count],
            #[cfg(feature = "std")]
            Room::Heap(items) => items,
        }
    }
}

impl<T> DerefMut for List<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        match &mut self.0 {
            Room::Short(count, items) => &mut items[..*count],
            Room::Long(count, items) => &mut items[..*count],
            #[cfg(feature = "std")]
            Room::Heap(items) => items,
        }
    }
}
