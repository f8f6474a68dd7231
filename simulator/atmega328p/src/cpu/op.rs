//! Decoded instructions.

/// A register's number.
pub(crate) type Reg = u8;

/// The low registers of the three pointers.
pub(crate) const X: Reg = 26;
pub(crate) const Y: Reg = 28;
pub(crate) const Z: Reg = 30;

/// An instruction, named as in the instruction set manual. The destination comes first. I/O
/// addresses are in the data space, and targets are absolute word addresses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub(crate) enum Op {
    Nop,
    Add(Reg, Reg),
    Adc(Reg, Reg),
    Sub(Reg, Reg),
    Sbc(Reg, Reg),
    Cp(Reg, Reg),
    Cpc(Reg, Reg),
    And(Reg, Reg),
    Or(Reg, Reg),
    Eor(Reg, Reg),
    Mov(Reg, Reg),
    Movw(Reg, Reg),
    Subi(Reg, u8),
    Sbci(Reg, u8),
    Cpi(Reg, u8),
    Andi(Reg, u8),
    Ori(Reg, u8),
    Ldi(Reg, u8),
    Adiw(Reg, u8),
    Sbiw(Reg, u8),
    Com(Reg),
    Neg(Reg),
    Swap(Reg),
    Inc(Reg),
    Dec(Reg),
    Asr(Reg),
    Lsr(Reg),
    Ror(Reg),
    Multiply(Reg, Reg, Product),
    Bset(u8),
    Bclr(u8),
    Bst(Reg, u8),
    Bld(Reg, u8),
    /// The register, the pointer and the displacement.
    Ldd(Reg, Reg, u8),
    LdInc(Reg, Reg),
    LdDec(Reg, Reg),
    Lds(Reg, u16),
    /// The register, the pointer and the displacement.
    Std(Reg, Reg, u8),
    StInc(Reg, Reg),
    StDec(Reg, Reg),
    Sts(Reg, u16),
    /// An STS that completes a write to the pointer to the heap's end.
    StsHeap(Reg, u16),
    Lpm(Reg),
    LpmInc(Reg),
    Push(Reg),
    Pop(Reg),
    In(Reg, u8),
    Out(Reg, u8),
    Sbi(u8, u8),
    Cbi(u8, u8),
    Cpse(Reg, Reg),
    Sbrc(Reg, u8),
    Sbrs(Reg, u8),
    Sbic(u8, u8),
    Sbis(u8, u8),
    Brbs(u8, u16),
    Brbc(u8, u16),
    Rjmp(u16),
    Jmp(u16),
    Ijmp,
    Rcall(u16),
    Call(u16),
    Icall,
    Ret,
    Reti,
    Sleep,
    Wdr,
    Break,
    Spm,
    /// A word of ones.
    Erased,
    Illegal(u16),
}

/// Which of the six multiplications.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Product {
    Mul,
    Muls,
    Mulsu,
    Fmul,
    Fmuls,
    Fmulsu,
}

impl Product {
    /// Whether each operand is signed.
    pub fn signs(self) -> (bool, bool) {
        match self {
            Self::Mul | Self::Fmul => (false, false),
            Self::Muls | Self::Fmuls => (true, true),
            Self::Mulsu | Self::Fmulsu => (true, false),
        }
    }

    pub fn is_fractional(self) -> bool {
        matches!(self, Self::Fmul | Self::Fmuls | Self::Fmulsu)
    }
}

impl Op {
    /// The pointer through which it loads or stores, and what it first adds to that.
    pub fn pointer(self) -> Option<(Reg, i16)> {
        match self {
            Self::Ldd(_, pointer, by) | Self::Std(_, pointer, by) => Some((pointer, by.into())),
            Self::LdInc(_, pointer) | Self::StInc(_, pointer) => Some((pointer, 0)),
            Self::LdDec(_, pointer) | Self::StDec(_, pointer) => Some((pointer, -1)),
            _ => None,
        }
    }

    /// Whether it goes on to the next instruction, and changes no more than registers and the flags
    /// other than I.
    pub fn touches_only_registers(self) -> bool {
        use Op::*;
        matches!(self, Add(..) | Adc(..) | Sub(..) | Sbc(..) | Subi(..) | Sbci(..) | Neg(_))
            || matches!(self, Cp(..) | Cpc(..) | Cpi(..) | Adiw(..) | Sbiw(..) | Inc(_) | Dec(_))
            || matches!(self, And(..) | Andi(..) | Or(..) | Ori(..) | Eor(..) | Com(_) | Swap(_))
            || matches!(self, Asr(_) | Lsr(_) | Ror(_) | Mov(..) | Movw(..) | Ldi(..) | Nop)
    }

    /// Its length in words.
    pub fn words(self) -> u16 {
        match self {
            Self::Lds(..) | Self::Sts(..) | Self::StsHeap(..) | Self::Jmp(_) | Self::Call(_) => 2,
            _ => 1,
        }
    }
}
