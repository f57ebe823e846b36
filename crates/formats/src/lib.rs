#![doc = include_str!("../README.md")]

mod error;

pub use error::ReadError;

#[cfg(feature = "decks")]
mod deck;
#[cfg(feature = "decks")]
pub use deck::{Deck, Run};
