//! The journal, the CSV tables made from it, and the folders that hold them.
