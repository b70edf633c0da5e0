//! Treebanks and parser output: KNP, CaboCha and CoNLL-U.
