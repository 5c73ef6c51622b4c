//! Vector instructions, chosen at run time. This is the crate's only `unsafe` code.
#![allow(unsafe_code)]

/// Runs `kernel` compiled for the widest vector instructions that this processor has.
///
/// Only inlined code is recompiled, so the closure and the loops that it calls must be marked
/// `#[inline(always)]`. The result is that of `kernel()`: Rust neither fuses nor reorders
/// floating-point operations, whatever the instructions.
#[inline]
pub(crate) fn vectorized<R>(kernel: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    {
        if x86::has_avx512() {
            // SAFETY: the processor has every feature that `with_avx512` enables.
            return unsafe { x86::with_avx512(kernel) };
        }
        if x86::has_avx2() {
            // SAFETY: the processor has every feature that `with_avx2` enables.
            return unsafe { x86::with_avx2(kernel) };
        }
    }
    kernel()
}

/// [`vectorized`], with the instruction that counts the bits of each lane, where there is one.
#[inline]
pub(crate) fn counting_bits<R>(kernel: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    if x86::has_avx512() && is_x86_feature_detected!("avx512vpopcntdq") {
        // SAFETY: the processor has every feature that `with_popcount` enables.
        return unsafe { x86::with_popcount(kernel) };
    }
    vectorized(kernel)
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    #[inline]
    pub fn has_avx2() -> bool {
        is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("fma")
            && is_x86_feature_detected!("bmi2")
    }

    #[inline]
    pub fn has_avx512() -> bool {
        has_avx2()
            && is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512dq")
            && is_x86_feature_detected!("avx512vl")
    }

    #[target_feature(enable = "avx2,fma,bmi2,avx512f,avx512dq,avx512vl,avx512vpopcntdq")]
    pub fn with_popcount<R>(kernel: impl FnOnce() -> R) -> R {
        kernel()
    }

    #[target_feature(enable = "avx2,fma,bmi2")]
    pub fn with_avx2<R>(kernel: impl FnOnce() -> R) -> R {
        kernel()
    }

    #[target_feature(enable = "avx2,fma,bmi2,avx512f,avx512dq,avx512vl")]
    pub fn with_avx512<R>(kernel: impl FnOnce() -> R) -> R {
        kernel()
    }
}
