//! Files as fcaR writes them, and lists as ConExp reads them.

use super::*;

/// fcaR's JSON with these vectors for the objects, the attributes and the sparse matrix.
fn fcar([objects, attributes, indices, columns, values]: [&str; 5]) -> String {
    format!(
        r#"{{"type":"FormalContext","objects":{objects},"attributes":{attributes},
"I":{{"indices":{indices},"columns":{columns},"values":{values}}},"grades_set":[0,1],
"description":[],"is_many_valued":false,"concepts":{{}},"implications":{{}}}}"#
    )
}

#[test]
fn the_json_of_fcar_is_read_whether_its_vectors_have_many_elements_one_or_none() {
    let (two, three) = (r#"["g","h"]"#, r#"["a","b","c"]"#);
    for (vectors, content) in [
        ([two, three, "[0,2,2]", "[1,0,1]", "[1,1,1]"], "a,b,c | g:..x h:x.x"),
        ([two, three, "[0,1]", "[0,0]", "[0,1.0]"], "a,b,c | g:.x. h:..."),
        ([two, r#""a""#, "0", "1", "1"], "a | g:. h:x"),
        ([r#""g""#, three, "[]", "[]", "[]"], "a,b,c | g:..."),
        (["{}", "{}", "[]", "[]", "[]"], " | "),
    ] {
        assert_read("data", fcar(vectors), content, &[]);
    }
}

#[test]
fn a_context_of_fcar_that_is_not_binary_or_is_damaged_is_refused() {
    let with =
        |indices, columns, values| fcar([r#"["g","h"]"#, r#""a""#, indices, columns, values]);
    for (file, words) in [
        (with("[0,0]", "[0,1]", "[1,0.5]"), ["`h` has `a` to the degree `0.5`", "data:2:"]),
        (with("[]", "[]", "[]").replace("false", "true"), ["many-valued", "data:3:"]),
        (with("1", "0", "1"), ["no attribute number 1", "data:2:"]),
        (with("0", "2", "1"), ["no object number 2", "data:2:"]),
        (with("[0,0]", "[0,1]", "1"), ["differ in length", "data:2:"]),
    ] {
        assert_refused("data", file, &words);
    }
}

#[test]
fn a_list_of_conexp_may_have_comments_and_bare_names() {
    for (name, file, content) in [
        ("t.oal", "g:a;b\n%k:c\nh:b\n", "a,b | g:xx h:.x"),
        ("t.oal", "% two; or more\ng:a;b\nh:b\n", "a,b | g:xx h:.x"),
        ("t.txt", " % two\ng:a;b\nh:b\n", "a,b | g:xx h:.x"),
        ("t.oal", "k, the first\ng:50% off\nh\n", "50% off | k, the first:. g:x h:."),
        ("t.oal", "g\nh\n", " | g: h:"),
    ] {
        assert_read(name, file, content, &[]);
    }
    assert_refused("t.oal", "g:a\nh;a;b\n", &["names no object", "t.oal:2:1"]);
}
