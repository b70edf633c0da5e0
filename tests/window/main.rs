//! The real program in a real window under Xvfb, played with key events and a virtual board.

#![cfg(all(feature = "game", target_os = "linux"))]

mod board;
mod keyboard;
mod modes;
mod rig;
mod survival;
mod tables;
