//! The real binary, and real TeX, in temporary folders.

mod building;
mod commands;
mod copy;
mod editing;
mod errors;
mod export;
mod levels;
mod library;
mod manual;
mod named_nodes;
mod nested;
mod orders;
mod orders_from_files;
mod reading;
mod results;
mod review;
mod scaling;
mod series;
mod stored_format;
mod support;
mod touch_ups;
mod typeset;
mod watching;
