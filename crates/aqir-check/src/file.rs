//! The file's shape. A field that is missing, repeated or unknown is refused.

use std::marker::PhantomData;
use std::num::NonZeroU32;
use std::{fmt, ops};

use serde::de::value::MapAccessDeserializer;
use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

use crate::error::{Error, Result};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct File {
    #[serde(rename = "version")]
    _version: u32,
    pub(crate) coefficients: Vec<Number>,
    pub(crate) range: [Option<Number>; 2],
    pub(crate) roots: Vec<Object<Root>>,
    pub(crate) proof: Object<Proof>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Root {
    pub(crate) low: Number,
    pub(crate) high: Number,
    pub(crate) multiplicity: NonZeroU32,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Proof {
    pub(crate) scale: Number,
    pub(crate) factors: Vec<Object<Factor>>,
    pub(crate) owners: Vec<u32>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Factor {
    pub(crate) coefficients: Vec<Number>,
    pub(crate) power: NonZeroU32,
    pub(crate) cuts: Vec<Number>,
}

pub(crate) fn read(bytes: &[u8]) -> Result<File> {
    #[derive(Deserialize)]
    struct Head {
        version: u32,
    }
    let Object(Head { version }) = serde_json::from_slice(bytes).map_err(Error::malformed)?;
    if version != 1 {
        return Err(Error::malformed(format!("its version is {version}, and only 1 is known")));
    }
    let file: File = serde_json::from_slice(bytes).map_err(Error::malformed)?;
    if file.proof.factors.iter().flat_map(|f| &f.coefficients).any(|a| a.0.contains('/')) {
        return Err(Error::malformed("a factor's coefficients must be integers"));
    }
    Ok(file)
}

/// Decimal digits with an optional minus, and optionally a slash and digits that are not all 0.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct Number(pub(crate) Box<str>);

impl Number {
    /// Whether there is a minus, the numerator's digits, and the denominator's.
    pub(crate) fn parts(&self) -> (bool, &str, &str) {
        let (above, below) = self.0.split_once('/').unwrap_or((&self.0, "1"));
        (above.starts_with('-'), above.strip_prefix('-').unwrap_or(above), below)
    }
}

pub(crate) fn is_zero(digits: &str) -> bool {
    digits.bytes().all(|digit| digit == b'0')
}

impl TryFrom<String> for Number {
    type Error = &'static str;

    fn try_from(text: String) -> std::result::Result<Self, Self::Error> {
        let number = Self(text.into());
        let (_, above, below) = number.parts();
        let are_digits = |text: &str| !text.is_empty() && text.bytes().all(|c| c.is_ascii_digit());
        let is_valid = are_digits(above) && are_digits(below) && !is_zero(below);
        is_valid.then_some(number).ok_or("expected an integer or a fraction, such as \"-3/2\",")
    }
}

/// A JSON object. By itself, serde would also take a list of the fields' values.
#[derive(Clone, Debug)]
pub(crate) struct Object<T>(T);

impl<T> ops::Deref for Object<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Object<T> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> std::result::Result<Self, D::Error> {
        struct Fields<T>(PhantomData<T>);

        impl<'de, T: Deserialize<'de>> Visitor<'de> for Fields<T> {
            type Value = T;

            fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                out.write_str("an object")
            }

            fn visit_map<A: MapAccess<'de>>(self, map: A) -> std::result::Result<T, A::Error> {
                T::deserialize(MapAccessDeserializer::new(map))
            }
        }
        input.deserialize_map(Fields(PhantomData)).map(Self)
    }
}
