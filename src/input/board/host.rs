//! This computer as the reading loop's [`Host`]: hidapi, or a virtual board's socket.

use std::path::PathBuf;

use super::reader::{self, Host, Link, Observer};
use super::trouble::NoBoard;
use crate::input::clock;
use crate::time::Micros;

/// Names the socket of a virtual board, which is then used instead of any real one.
const VIRTUAL_BOARD: &str = "GARDENPATH_VIRTUAL_BOARD";
/// The Linux driver holds its own conversation with a board that has just connected.
const KERNEL_START_UP: Micros = Micros::from_ms(1000);

pub struct ThisComputer {
    socket: Option<PathBuf>,
    /// What the last search found; None before the first.
    listed: Option<Vec<String>>,
}

impl ThisComputer {
    pub fn new() -> Self {
        let socket = std::env::var_os(VIRTUAL_BOARD).filter(|path| !path.is_empty());
        Self::with_socket(socket.map(PathBuf::from))
    }

    pub fn with_socket(socket: Option<PathBuf>) -> Self {
        Self { socket, listed: None }
    }

    /// Makes this thread the reading thread, until the observer breaks.
    pub fn read(mut self, observe: &mut Observer) {
        #[cfg(feature = "devices")]
        clock::raise_priority();
        reader::run(&mut self, observe);
    }

    pub fn is_virtual(&self) -> bool {
        self.socket.is_some()
    }
}

impl Host for ThisComputer {
    fn now(&self) -> Micros {
        clock::now()
    }

    fn sleep(&mut self, span: Micros) {
        std::thread::sleep(span.duration());
    }

    fn list(&mut self) -> Result<Vec<String>, NoBoard> {
        if let Some(socket) = &self.socket {
            let path = socket.display().to_string();
            return if socket.exists() {
                Ok(vec![path])
            } else {
                Err(NoBoard::NoVirtualBoard(path))
            };
        }
        let found = hid::list();
        let paths = found.clone().unwrap_or_default();
        let arrived = |before: Vec<String>| paths.iter().any(|path| !before.contains(path));
        if self.listed.replace(paths.clone()).is_some_and(arrived) && cfg!(target_os = "linux") {
            self.sleep(KERNEL_START_UP);
        }
        found
    }

    fn open(&mut self, path: &str) -> Result<Box<dyn Link>, NoBoard> {
        match &self.socket {
            None => hid::open(path),
            #[cfg(unix)]
            Some(socket) => match super::virtual_board::socket::Stream::connect(socket) {
                Ok(stream) => Ok(Box::new(stream)),
                Err(error) => Err(NoBoard::NoVirtualBoard(format!("{path} ({error})"))),
            },
            #[cfg(not(unix))]
            Some(_) => Err(NoBoard::NoVirtualBoard(format!("{path} (it needs Unix sockets)"))),
        }
    }
}

#[cfg(feature = "devices")]
mod hid {
    use std::ffi::CString;
    use std::io;

    use hidapi::{HidApi, HidDevice};

    use super::super::protocol::{PRODUCT_ID, VENDOR_ID};
    use super::super::reader::Route;
    use super::{Link, Micros, NoBoard};

    fn cannot_open(error: impl ToString) -> NoBoard {
        NoBoard::CannotOpen(error.to_string())
    }

    pub fn list() -> Result<Vec<String>, NoBoard> {
        let api = HidApi::new().map_err(|error| NoBoard::CannotList(error.to_string()))?;
        // A Remote that gives its name is left unopened. The others are asked what they are.
        let (remotes, others): (Vec<_>, Vec<_>) = api
            .device_list()
            .filter(|device| (device.vendor_id(), device.product_id()) == (VENDOR_ID, PRODUCT_ID))
            .partition(|device| {
                device.product_string().is_some_and(|name| name.contains("RVL-CNT"))
            });
        let mut paths: Vec<String> =
            others.iter().map(|device| device.path().to_string_lossy().into_owned()).collect();
        // A device is listed once for each of its usages.
        paths.dedup();
        match (paths.is_empty(), remotes.is_empty()) {
            (false, _) => Ok(paths),
            (true, false) => Err(NoBoard::NotABoard),
            (true, true) => Err(NoBoard::NotListed),
        }
    }

    pub fn open(path: &str) -> Result<Box<dyn Link>, NoBoard> {
        let api = HidApi::new().map_err(cannot_open)?;
        match api.open_path(&CString::new(path).map_err(cannot_open)?) {
            Ok(device) => Ok(Box::new(device)),
            Err(_) if is_forbidden(path) => Err(NoBoard::NoPermission(path.into())),
            Err(error) => Err(cannot_open(error)),
        }
    }

    /// hidapi gives its reason only as text, so the system is asked directly.
    fn is_forbidden(path: &str) -> bool {
        cfg!(target_os = "linux")
            && std::fs::File::options()
                .read(true)
                .write(true)
                .open(path)
                .is_err_and(|error| error.kind() == io::ErrorKind::PermissionDenied)
    }

    impl Link for HidDevice {
        fn read(&mut self, buffer: &mut [u8], wait: Micros) -> io::Result<usize> {
            self.read_timeout(buffer, wait.ms().ceil() as i32).map_err(io::Error::other)
        }

        fn write(&mut self, bytes: &[u8], route: Route) -> io::Result<()> {
            match route {
                // The count is meaningless on Windows.
                Route::Write => HidDevice::write(self, bytes).map(drop),
                Route::SetReport => self.send_output_report(bytes),
            }
            .map_err(io::Error::other)
        }
    }
}

#[cfg(not(feature = "devices"))]
mod hid {
    use super::{Link, NoBoard};

    pub fn list() -> Result<Vec<String>, NoBoard> {
        Err(NoBoard::NotBuilt)
    }

    pub fn open(_path: &str) -> Result<Box<dyn Link>, NoBoard> {
        Err(NoBoard::NotBuilt)
    }
}
