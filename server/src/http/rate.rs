//! A limit on requests from each address, by the generic cell rate algorithm.

use std::collections::HashMap;
use std::net::{IpAddr, Ipv6Addr};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

/// How much unused allowance an address can save up.
const BURST: Duration = Duration::from_secs(10);

pub struct Rate {
    /// What one request uses up.
    cost: Duration,
    /// When each address will have its whole allowance back.
    debts: Mutex<HashMap<IpAddr, Instant>>,
}

impl Rate {
    pub fn new(per_second: u32) -> Self {
        Self { cost: Duration::from_secs(1) / per_second, debts: Mutex::default() }
    }

    pub fn admits(&self, address: IpAddr, now: Instant) -> bool {
        let mut debts = self.debts.lock().unwrap_or_else(PoisonError::into_inner);
        // Before the map grows, drop the addresses that have their whole allowance back, as they need no entry.
        if debts.len() == debts.capacity() {
            debts.retain(|_, paid_at| *paid_at > now);
        }
        let paid_at = debts.entry(network(address)).or_insert(now);
        let later = now.max(*paid_at) + self.cost;
        let is_admitted = later <= now + BURST;
        if is_admitted {
            *paid_at = later;
        }
        is_admitted
    }
}

/// One IPv6 customer has a whole /64.
fn network(address: IpAddr) -> IpAddr {
    match address.to_canonical() {
        IpAddr::V6(address) => Ipv6Addr::from_bits(address.to_bits() >> 64 << 64).into(),
        address => address,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_network_has_a_burst_and_then_the_rate() {
        let (rate, start) = (Rate::new(2), Instant::now());
        let admitted = |address: &str, seconds| {
            let now = start + Duration::from_secs(seconds);
            (0..100).filter(|_| rate.admits(address.parse().unwrap(), now)).count()
        };
        assert_eq!(admitted("2001:db8::1", 0), 20);
        assert_eq!(admitted("2001:db8::2", 0), 0);
        assert_eq!(admitted("192.0.2.1", 0), 20);
        assert_eq!(admitted("::ffff:192.0.2.1", 3), 6);
        assert_eq!(admitted("192.0.2.1", 1000), 20);
    }

    #[test]
    fn idle_addresses_are_forgotten() {
        let (rate, start) = (Rate::new(2), Instant::now());
        for number in 0..1000 {
            assert!(rate.admits(IpAddr::V4(number.into()), start + Duration::from_secs(number.into())));
        }
        assert!(rate.debts.lock().unwrap().len() < 10);
    }
}
