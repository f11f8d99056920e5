#![allow(dead_code)]
pub mod diagnostic; pub mod geometry; pub mod progress; pub mod random; pub mod context; pub mod lattice; pub mod layout;
