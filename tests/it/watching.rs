//! Watch mode. The tests wait for what must happen; none measures time.

use std::fs;
use std::process::Child;
use std::time::Duration;

use crate::support::*;

struct Watching {
    folder: Folder,
    child: Child,
    /// Holds the messages, outside the folder that is watched.
    logs: Folder,
}

impl Watching {
    fn start(arguments: &[&str], body: &str) -> Self {
        let (folder, logs) = (Folder::with("paper.tex", document(body)), Folder::new());
        let child = folder
            .command(DIMTEX, arguments)
            .stderr(fs::File::create(logs.path("log")).unwrap())
            .spawn()
            .unwrap();
        let watching = Self { folder, child, logs };
        watching.wait_for(|| watching.builds() == 1);
        watching
    }

    fn builds(&self) -> usize {
        self.logs.read("log").matches(" ms]").count()
    }

    #[track_caller]
    fn wait_for(&self, has_happened: impl Fn() -> bool) {
        let happened = (0..3000).any(|_| {
            has_happened() || {
                std::thread::sleep(Duration::from_millis(10));
                false
            }
        });
        assert!(happened, "{}", self.logs.read("log"));
    }

    #[track_caller]
    fn shows(&self, figure: &str, name: &str) {
        self.wait_for(|| self.folder.figure(figure).contains(name));
    }

    #[track_caller]
    fn says(&self, words: &str) {
        self.wait_for(|| self.logs.read("log").contains(words));
    }
}

impl Drop for Watching {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

#[test]
fn it_survives_renames_deletions_and_errors() {
    for arguments in [["watch", "paper.tex"].as_slice(), &["paper.tex", "--watch", "--poll"]] {
        let watching =
            Watching::start(arguments, &(small("name=a", "first") + &small("name=b", "g")));
        let folder = &watching.folder;
        folder.write("paper.new", folder.read("paper.tex").replace("first", "second"));
        fs::rename(folder.path("paper.new"), folder.path("paper.tex")).unwrap();
        watching.says("1 figure drawn (a), 1 up to date");
        folder.write("paper.tex", "\\begin{context}[name=a]\\att{");
        watching.says("never closed");
        fs::remove_file(folder.path("paper.tex")).unwrap();
        watching.says("cannot find paper.tex");
        folder.write("paper.tex", document(&small("name=a", "third")));
        watching.shows("a", "third");
    }
}

#[test]
fn it_follows_files_that_appear_in_folders_that_come_and_go() {
    let watching = Watching::start(&["watch", "paper.tex"], "\\input{parts/deep/one}");
    let folder = &watching.folder;
    folder.write("parts/deep/one.tex", block("name=a, file=data/d.csv", ""));
    watching.says("cannot find the file");
    for name in ["first", "second"] {
        _ = fs::remove_dir_all(folder.path("data"));
        folder.write("data/d.csv", format!(",m\n{name},x\n"));
        watching.shows("a", name);
    }
    folder.edit("data/d.csv", "second", "third");
    watching.shows("a", "third");
}

#[test]
fn exec_follows_good_builds_only_and_nothing_sets_the_watcher_off() {
    let watching = Watching::start(
        &["watch", "paper.tex", "--exec", "echo ran >> count"],
        &small("name=a", "g"),
    );
    let runs = || watching.folder.read("count").lines().count();
    watching.wait_for(|| runs() == 1);
    let save = |text: String| {
        watching.folder.write("paper.new", text);
        fs::rename(watching.folder.path("paper.new"), watching.folder.path("paper.tex")).unwrap();
    };
    save(document(&small("oops", "g")));
    watching.wait_for(|| watching.builds() == 2);
    save(document(&small("name=a", "h")));
    watching.wait_for(|| runs() == 2);
    std::thread::sleep(Duration::from_millis(400));
    assert_eq!((watching.builds(), runs()), (3, 2));
}

#[test]
#[cfg(unix)]
fn an_interrupt_ends_it_cleanly() {
    let mut watching = Watching::start(&["watch", "paper.tex"], "");
    watching.folder.run("sh", &["-c", &format!("kill -INT {}", watching.child.id())]).exits(0);
    assert_eq!(watching.child.wait().unwrap().code(), Some(0));
}

#[test]
#[cfg(unix)]
fn it_notices_a_retargeted_link_and_a_replaced_folder_on_the_way_to_a_file() {
    let watching =
        Watching::start(&["watch", "paper.tex"], &block("name=a, file=far/link/in/d.csv", ""));
    let folder = &watching.folder;
    for name in ["first", "second"] {
        folder.write(&format!("store/{name}/in/d.csv"), format!(",m\n{name},x\n"));
        fs::create_dir_all(folder.path("far")).unwrap();
        std::os::unix::fs::symlink(folder.path(&format!("store/{name}")), folder.path("far/new"))
            .unwrap();
        fs::rename(folder.path("far/new"), folder.path("far/link")).unwrap();
        watching.shows("a", name);
    }
    folder.write("other/second/in/d.csv", ",m\nthird,x\n");
    fs::rename(folder.path("store"), folder.path("other/old")).unwrap();
    fs::rename(folder.path("other"), folder.path("store")).unwrap();
    watching.shows("a", "third");
}

#[test]
fn it_restores_what_was_deleted() {
    let watching = Watching::start(&["watch", "paper.tex"], &small("name=a", "first"));
    let folder = &watching.folder;
    fs::rename(folder.path("dimtex-figures"), folder.path("gone")).unwrap();
    watching.shows("a", "first");
    fs::remove_file(folder.path("dimtex.sty")).unwrap();
    watching.wait_for(|| folder.path("dimtex.sty").is_file());
}

#[test]
#[ignore = "needs TeX"]
fn it_takes_the_round_that_latex_asks_for_and_then_rests() {
    let latex = "mkdir -p out; pdflatex -interaction=batchmode -output-directory out paper >> out/runs; echo ran >> count";
    let narrow = format!("\\parbox{{45mm}}{{{}}}", block("name=a", PLANETS));
    for (body, rounds) in [(block("name=a", PLANETS), 1), (narrow, 2)] {
        let watching =
            Watching::start(&["watch", "paper.tex", "--aux-dir", "out", "--exec", latex], &body);
        let runs = || watching.folder.read("count").lines().count();
        watching.wait_for(|| runs() == rounds);
        std::thread::sleep(Duration::from_millis(1200));
        assert_eq!((watching.builds(), runs()), (rounds, rounds));
        assert!(!watching.folder.read("out/paper.log").contains("dimtex Warning"));
    }
}
