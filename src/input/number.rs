//! Exact reading of integers, fractions and decimals. No number passes through a float.

use num_bigint::{BigInt, BigUint};
use num_traits::Pow;

use super::{Code, Diagnostic, Limits, Span, excerpt, is_blank};
use crate::matrix::Int;

/// A numerator and a positive denominator, not always in lowest terms.
pub(crate) type Fraction = (Int, Int);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NumberError {
    Malformed,
    ZeroDenominator,
    Exponent,
}

impl NumberError {
    pub fn diagnostic(self, text: &str, span: Span, limits: &Limits) -> Diagnostic {
        let text = excerpt(text, 40);
        match self {
            NumberError::Malformed => {
                let is_hexadecimal = text.starts_with(|c: char| c.is_ascii_digit())
                    && text.chars().all(|c| c.is_ascii_hexdigit());
                let help = if is_hexadecimal {
                    "write `0x` in front of a hexadecimal number"
                } else {
                    "write integers, fractions or decimals, such as -3, 7/2, 0.25 or 1e9"
                };
                Diagnostic::error(Code::BadNumber, format!("`{text}` is not a number"), help)
                    .label(span, "not a number")
            }
            NumberError::ZeroDenominator => {
                let help = "write a denominator other than 0";
                Diagnostic::error(Code::BadNumber, format!("`{text}` divides by zero"), help)
                    .label(span, "zero denominator")
            }
            NumberError::Exponent => {
                Limits::exceeded(&format!("the exponent of `{text}`"), limits.exponent, "exponent")
                    .label(span, "this number")
            }
        }
    }
}

pub(crate) fn fraction(text: &str, limits: &Limits) -> Result<Fraction, NumberError> {
    if let Ok(word) = text.parse::<i64>() {
        return Ok((word.into(), Int::ONE));
    }
    let Some((top, bottom)) = text.split_once('/') else { return decimal(text, limits) };
    let (a, b) = decimal(top.trim_end_matches(is_blank), limits)?;
    let (c, d) = decimal(bottom.trim_start_matches(is_blank), limits)?;
    let (numerator, denominator) = (&a * &d, &b * &c);
    match (denominator.is_zero(), denominator.is_negative()) {
        (true, _) => Err(NumberError::ZeroDenominator),
        (_, true) => Ok((-&numerator, -&denominator)),
        _ => Ok((numerator, denominator)),
    }
}

/// Whether it is negative, and the rest.
fn split_sign(text: &str) -> (bool, &str) {
    match text.strip_prefix(['-', '−']) {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

/// The base that `0x`, `0o` or `0b` names at the start of `text`.
pub(crate) fn radix(text: &str) -> Option<u32> {
    match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => Some(16),
        [b'0', b'o' | b'O', ..] => Some(8),
        [b'0', b'b' | b'B', ..] => Some(2),
        _ => None,
    }
}

fn decimal(text: &str, limits: &Limits) -> Result<Fraction, NumberError> {
    let (negative, text) = split_sign(text);
    if let Some(radix) = radix(text) {
        let digits = Some(&text[2..]).filter(|digits| digits.chars().all(|c| c.is_digit(radix)));
        let number = digits.and_then(|digits| BigInt::parse_bytes(digits.as_bytes(), radix));
        let number = number.ok_or(NumberError::Malformed)?;
        return Ok((if negative { -number } else { number }.into(), Int::ONE));
    }
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, places) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let (shrinks, exponent) = split_sign(exponent);
    let digits = [whole, places].concat();
    let is_numeral = |text: &str| !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
    if !is_numeral(&digits) || !is_numeral(exponent) {
        return Err(NumberError::Malformed);
    }
    let exponent = exponent.parse().ok().filter(|&size: &usize| size <= limits.exponent);
    let exponent = exponent.ok_or(NumberError::Exponent)?;
    let (up, down) = if shrinks { (0, places.len() + exponent) } else { (exponent, places.len()) };
    let numerator =
        BigInt::from(natural(digits.as_bytes()) * power_of_ten(up.saturating_sub(down)));
    let denominator = BigInt::from(power_of_ten(down.saturating_sub(up)));
    Ok((if negative { -numerator } else { numerator }.into(), denominator.into()))
}

fn power_of_ten(exponent: usize) -> BigUint {
    Pow::pow(BigUint::from(10u8), exponent)
}

/// By halves, because num-bigint's own reader takes quadratic time.
fn natural(digits: &[u8]) -> BigUint {
    if digits.len() <= 4000 {
        return BigUint::parse_bytes(digits, 10).expect("the digits were checked");
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    natural(high) * power_of_ten(low.len()) + natural(low)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::matrix::ratio;

    fn read(text: &str) -> Result<String, NumberError> {
        fraction(text, &Limits::DEFAULT).map(|(n, d)| ratio(&n, &d).to_string())
    }

    #[test]
    fn every_form_is_exact() {
        let forms = [
            ("−3", "-3"),
            ("14/-4", "-7/2"),
            ("0.1", "1/10"),
            ("2.5E+3", "2500"),
            ("-0x1e", "-30"),
            ("0b101/0o17", "1/3"),
        ];
        let more =
            [("-.5e−1", "-1/20"), ("+7.", "7"), ("9223372036854775808", "9223372036854775808")];
        for (text, value) in forms.into_iter().chain(more) {
            assert_eq!(read(text).as_deref(), Ok(value));
        }
        let long = "1234567".repeat(2000);
        assert_eq!(read(&long), Ok(long));
    }

    #[test]
    fn faults_are_told_apart() {
        for text in [
            "", "-", ".", "1e", "e5", "1.2.3", "1/2/3", "1_000", "0x", "0b12", "0x1.8", "0x-1",
            "--1", "NaN",
        ] {
            assert_eq!(read(text), Err(NumberError::Malformed), "{text}");
        }
        assert_eq!(read("1/0.0"), Err(NumberError::ZeroDenominator));
        assert_eq!(read("1e99999999999999999999999"), Err(NumberError::Exponent));
    }
}
