//! The report, the dictionary, and the tables of mistakes and leans.

use std::fs;

use crate::study::{Study, having, number, only, read, set};

#[test]
fn the_dictionary_has_every_column_of_every_table() {
    let study = Study::of(1);
    study.analyze(&[]);
    let dictionary = study.output("dictionary.csv");
    let written = fs::read_dir(study.path("out")).unwrap().map(|entry| entry.unwrap().path());
    let tables = written.filter(|path| path.extension().is_some_and(|ending| ending == "csv"));
    for path in
        tables.filter(|path| !path.ends_with("dictionary.csv")).chain(study.files("trials.csv"))
    {
        let described =
            having(&dictionary, &[("file", path.file_name().unwrap().to_str().unwrap())]);
        let header: Vec<_> = described.iter().map(|row| &*row["column"]).collect();
        assert!(
            fs::read_to_string(&path)
                .unwrap()
                .starts_with(&format!("\u{feff}{}", header.join(","))),
            "{path:?}"
        );
        assert!(described.len() > 3 && described.iter().all(|row| !row["meaning"].is_empty()));
    }
}

#[test]
fn users_text_stays_text() {
    let study = Study::of(2);
    study.merge();
    study.edit_both(|row| {
        for column in ["participant", "id", "condition", "experiment", "input"] {
            set(row, column, format!("'=1+1<u>{}", row[column]));
        }
        row.entry("sentence".into()).and_modify(|text| text.insert_str(0, "'@<u>"));
        set(row, "'=<u>", "'+<u>");
        set(row, "frequency", "-2.5");
    });
    study.analyze(&[]);
    let files = walkdir::WalkDir::new(study.path("out"))
        .into_iter()
        .map(|entry| entry.unwrap().into_path());
    for path in files.filter(|path| path.is_file()) {
        if path.extension().unwrap() == "csv" {
            let cells = read(&path).into_iter().flatten().flat_map(<[String; 2]>::from);
            let mut formulas = cells.filter(|cell| cell.starts_with(['=', '+', '-', '@']));
            assert!(formulas.all(|cell| cell.parse::<f64>().is_ok()), "{path:?}");
        } else {
            assert!(!fs::read_to_string(&path).unwrap().contains("<u>"), "{path:?}");
        }
    }
    let first = &study.output("sentence_residuals.csv")[0];
    assert_eq!((&*first["participant"], &*first["frequency"]), ("'=1+1<u>sim001", "-2.5"));
    assert!(study.text("report.html").contains(">=1+1&lt;u&gt;sim001<"));
}

#[test]
fn the_page_stands_alone_and_shows_published_figures_only_for_the_studys_types() {
    let study = Study::of(2);
    study.analyze(&[]);
    let page = study.text("report.html");
    assert!(
        !["src=", "<script", "<link", "url(", "href=\"http"].iter().any(|mark| page.contains(mark))
    );
    assert!(page.contains("49 (30.1)") && page.contains("2 simulated participants"));
    assert!(page.contains(&study.text("charts/steps.svg")));

    study.edit("trials.csv", |row| {
        set(
            row,
            "condition",
            row["condition"].replace("CTRL", "x").replace("LB", "CTRL").replace('x', "LB"),
        )
    });
    study.analyze(&["--log", "--fit", "pooled"]);
    let page = study.text("report.html");
    assert!(!page.contains("Published"));
    assert!(
        page.contains(
            "the natural logarithm of time was regressed, in one fit over all participants"
        )
    );
    assert!(study.text("mixed_models.R").contains("log_times <- TRUE"));
}

#[test]
fn table_1_says_when_some_participants_have_no_residual() {
    let study = Study::of(4);
    study.edit("trials.csv", |row| {
        let failed = row["participant"] == "sim001" && row["condition"] == "LB";
        set(row, "correct", u8::from(!failed));
    });
    study.analyze(&[]);
    let page = study.text("report.html");
    assert!(page.contains("LB: only 3 of the 4 participants have a residual."));
    assert_eq!(page.matches("participants have a residual").count(), 1);
}

#[test]
fn mistakes_and_learning_are_those_of_the_raw_tables() {
    let study = Study::of(6);
    study.analyze(&[]);
    let (trials, actions) = (study.rows("trials.csv"), study.rows("actions.csv"));
    for row in study.output("first_errors.csv") {
        let here = [
            ("phase", "main"),
            ("condition", &*row["condition"]),
            ("step", &row["step"]),
            ("on_path", "1"),
        ];
        let mut decisions = having(&actions, &here);
        decisions.retain(|action| !action["rt_ms"].is_empty());
        let errors = decisions.iter().filter(|action| action["correct"] == "0").count();
        assert_eq!(
            [number(&row, "reached"), number(&row, "errors")],
            [decisions.len() as f64, errors as f64]
        );
    }
    let trees = study.output("wrong_trees.csv");
    for row in &trees {
        let built =
            having(&trials, &[("id", &row["id"]), ("response_heads", &row["response_heads"])]);
        assert_eq!(number(row, "count"), built.len() as f64);
        assert!(
            number(row, "count")
                <= number(only(&trees, &[("id", &row["id"]), ("rank", "1")]), "count")
        );
    }
    let wrong = having(&trials, &[("phase", "main"), ("correct", "0")]);
    assert_eq!(trees.iter().map(|row| number(row, "count")).sum::<f64>(), wrong.len() as f64);

    let learning = study.output("learning.csv");
    let last = only(&learning, &[("condition", ""), ("first_order", "36"), ("last_order", "40")]);
    let errors = wrong.iter().filter(|row| number(row, "order") >= 36.0).count() as f64;
    assert!((number(last, "accuracy") - 100.0 * (1.0 - errors / 30.0)).abs() < 1e-6);
}

#[test]
fn a_board_adds_lean_paths_and_hesitation() {
    let study = Study::empty();
    study.write("one.csv", "id,condition,sentence,heads\na,A,猫が/白い/魚を/食べた,4 3 4 0\n");
    study.simulate(3, &["one.csv", "--input", "board", "--accuracy", "A=100"]);
    study.analyze(&[]);
    let (paths, hesitation, actions) =
        (study.output("lean_paths.csv"), study.output("hesitation.csv"), study.rows("actions.csv"));
    assert_eq!(hesitation.len(), 3);
    for row in &hesitation {
        let lean = |time| {
            number(
                only(&paths, &[("step", &row["step"]), ("time", time), ("decisions", "3")]),
                "lean_mean",
            )
        };
        assert!(lean("0").abs() < 0.1 && (lean("100") - 1.0).abs() < 0.01);
        let decisions = having(&actions, &[("step", &row["step"])]);
        let mean =
            |column| decisions.iter().map(|action| number(action, column)).sum::<f64>() / 3.0;
        assert!((number(row, "opposite_lean_mean") - mean("opposite_lean")).abs() < 1e-6);
        assert!(
            (number(row, "latency_ms_mean") - (mean("movement_onset_ms") - mean("onset_ms"))).abs()
                < 1e-6
        );
    }
    assert!(study.text("report.html").contains("a Wii Balance Board (3 sessions)"));
    assert!(study.path("out/charts/lean_paths.svg").exists());
}
