//! The operating system's pseudo-terminal.

use std::ffi::OsString;
use std::io;
use std::os::fd::OwnedFd;
use std::os::unix::ffi::OsStringExt;
use std::path::PathBuf;
use std::thread;
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::{Mode, OFlags};
use rustix::io::{Errno, FdFlags};
use rustix::pty::{self, OpenptFlags};
use rustix::termios::{self, OptionalActions, QueueSelector};

/// The board's end of a pseudo-terminal. No call blocks, unless it says so.
pub(super) struct Device {
    master: OwnedFd,
    /// The clients' end.
    pub path: PathBuf,
    /// Reports each opening, however soon it follows a closing.
    #[cfg(target_os = "linux")]
    visits: Option<OwnedFd>,
    /// How many have it open, by those reports.
    #[cfg(target_os = "linux")]
    clients: u32,
}

/// What has happened at the clients' end since the last look.
#[derive(Default)]
pub(super) struct Visits {
    pub arrival: Arrival,
    /// Whether a client opened the port while no other had it open.
    pub was_unused: bool,
}

/// Who has opened the port since the last look.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(not(target_os = "linux"), allow(dead_code))]
pub(super) enum Arrival {
    #[default]
    Nobody,
    Newcomer,
    /// Unread bytes may be those of a client that left before this one came.
    Successor,
}

impl Device {
    pub fn open() -> io::Result<Self> {
        let master = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY)?;
        rustix::io::fcntl_setfd(&master, FdFlags::CLOEXEC)?;
        pty::grantpt(&master)?;
        pty::unlockpt(&master)?;
        let path =
            PathBuf::from(OsString::from_vec(pty::ptsname(&master, Vec::new())?.into_bytes()));
        let client = open_as_client(&path)?;
        let mut settings = termios::tcgetattr(&client)?;
        settings.make_raw();
        termios::tcsetattr(&client, OptionalActions::Now, &settings)?;
        drop(client);
        rustix::io::ioctl_fionbio(&master, true)?;
        Ok(Self {
            master,
            #[cfg(target_os = "linux")]
            visits: watch(&path).ok(),
            #[cfg(target_os = "linux")]
            clients: 0,
            path,
        })
    }

    pub fn has_client(&self) -> bool {
        !self.poll(Duration::ZERO).contains(PollFlags::HUP)
    }

    /// Whether a client that has gone left the port in exclusive mode, as a killed `screen` does.
    /// That lasts for as long as the pseudo-terminal.
    pub fn is_left_exclusive(&mut self) -> bool {
        let is_busy = open_as_client(&self.path).is_err_and(|error| error == Errno::BUSY);
        // That opening was no client's.
        self.visits();
        is_busy && !self.has_client()
    }

    /// Discards what a client that has gone left unread.
    pub fn discard_unread(&mut self) {
        if let Ok(client) = open_as_client(&self.path) {
            let _ = termios::tcflush(client, QueueSelector::IFlush);
        }
        // That opening was no client's.
        self.visits();
    }

    /// Blocks until a client sends something, or for `timeout`.
    pub fn wait(&self, timeout: Duration) {
        let events = self.poll(timeout);
        if !events.is_empty() && !events.contains(PollFlags::IN) {
            thread::sleep(timeout);
        }
    }

    fn poll(&self, timeout: Duration) -> PollFlags {
        let mut watched = [PollFd::new(&self.master, PollFlags::IN)];
        let _ = poll(&mut watched, Timespec::try_from(timeout).ok().as_ref());
        watched[0].revents()
    }

    #[cfg(target_os = "linux")]
    pub fn visits(&mut self) -> Visits {
        use rustix::fs::inotify::{ReadFlags, Reader};
        let Some(visits) = &self.visits else { return Visits::default() };
        let mut buffer = [std::mem::MaybeUninit::uninit(); 512];
        let mut reader = Reader::new(visits, &mut buffer);
        let (mut seen, mut next) = (Visits::default(), Arrival::Newcomer);
        while let Ok(visit) = reader.next() {
            if visit.events().contains(ReadFlags::OPEN) {
                seen.arrival = next;
                seen.was_unused |= self.clients == 0;
                self.clients += 1;
            } else {
                self.clients = self.clients.saturating_sub(1);
            }
            if visit.events().contains(ReadFlags::CLOSE_WRITE) {
                next = Arrival::Successor;
            }
        }
        // Like reports that follow each other are merged, so the count can drift.
        if !self.has_client() {
            self.clients = 0;
        }
        seen
    }

    /// Elsewhere, an arrival shows only as a change of [`Device::has_client`].
    #[cfg(not(target_os = "linux"))]
    pub fn visits(&mut self) -> Visits {
        Visits::default()
    }

    /// The baud rate that clients have set. It has no effect on the bytes.
    pub fn baud(&self) -> Option<u32> {
        termios::tcgetattr(&self.master).ok().map(|settings| settings.output_speed())
    }

    /// What clients have sent, or some of it.
    pub fn read(&self) -> Vec<u8> {
        let mut buffer = [0; 4096];
        let length = rustix::io::read(&self.master, &mut buffer).unwrap_or(0);
        buffer[..length].to_vec()
    }

    /// Says how many of the bytes there was room for.
    pub fn write(&self, bytes: &[u8]) -> usize {
        rustix::io::write(&self.master, bytes).unwrap_or(0)
    }

    /// Blocks until the client has read all that was written, which closing would discard.
    pub fn drain(&self, deadline: Instant) {
        let Ok(client) = open_as_client(&self.path) else {
            // The client has the port to itself.
            return thread::sleep(deadline.saturating_duration_since(Instant::now()));
        };
        loop {
            // Written bytes take a moment to reach the client's queue.
            thread::sleep(Duration::from_millis(20));
            if Instant::now() > deadline || rustix::io::ioctl_fionread(&client).unwrap_or(0) == 0 {
                return;
            }
        }
    }
}

fn open_as_client(path: &std::path::Path) -> rustix::io::Result<OwnedFd> {
    rustix::fs::open(path, OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC, Mode::empty())
}

#[cfg(target_os = "linux")]
fn watch(path: &std::path::Path) -> io::Result<OwnedFd> {
    use rustix::fs::inotify::{self, CreateFlags, WatchFlags};
    let visits = inotify::init(CreateFlags::NONBLOCK | CreateFlags::CLOEXEC)?;
    inotify::add_watch(&visits, path, WatchFlags::OPEN | WatchFlags::CLOSE)?;
    Ok(visits)
}
