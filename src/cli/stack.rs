//! The size of the stack of each thread that reads a document.

/// The size of a thread's stack, in bytes. The readers recurse as deep as braces nest, and Windows
/// gives a program only an eighth of this.
pub const STACK: usize = 8 << 20;
