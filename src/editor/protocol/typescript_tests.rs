//! Generates the page's types, and compares them with the committed ones.

use std::any::TypeId;
use std::collections::HashSet;
use std::{env, fs};

use ts_rs::{Config, TS, TypeVisitor};

use super::answer::{Answer, FailedAnswer};
use super::question::Question;

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/web/page/protocol.d.ts");
const COMMAND: &str = "DIMTEX_WRITE_TYPES=1 cargo test --lib typescript";

/// Collects the declarations of the types that it visits, and of all types within them, by name.
#[derive(Default)]
struct TypeScriptDeclarations {
    visited: HashSet<TypeId>,
    texts: Vec<(String, String)>,
}

impl TypeVisitor for TypeScriptDeclarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        // Numbers, lists and the like have no path, and need no declaration.
        if T::output_path().is_some() && self.visited.insert(TypeId::of::<T>()) {
            let config = &Config::default();
            let text = format!("\n{}export {}\n", T::docs().unwrap_or_default(), T::decl(config));
            self.texts.push((T::name(config), text.replace(" \n", "\n")));
            T::visit_dependencies(self);
        }
    }
}

#[test]
fn the_types_of_the_page_are_those_of_the_editor() {
    let mut declarations = TypeScriptDeclarations::default();
    declarations.visit::<Question>();
    declarations.visit::<Answer>();
    declarations.visit::<FailedAnswer>();
    // ts-rs visits the types within a type in an order that changes from one build to the next.
    declarations.texts.sort();
    let mut generated = format!("// Generated from src/editor/protocol/ by `{COMMAND}`.\n");
    generated.extend(declarations.texts.into_iter().map(|(_, text)| text));
    if env::var_os("DIMTEX_WRITE_TYPES").is_some() {
        fs::write(PATH, &generated).unwrap();
    }
    let committed = fs::read_to_string(PATH).unwrap();
    assert!(committed.lines().eq(generated.lines()), "{PATH} is out of date: run `{COMMAND}`");
}
