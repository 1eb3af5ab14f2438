# What a name in a symbol directory suggests. A hint only ever makes a proposal, which a person decides.
# The first entry holds whose `all` patterns all match the name in capitals, and whose `none` doesn't.
# The issuer is needed too: oil companies and short-dated bond funds are also called Ultra.
- kind: etf
  group: UltraShort
  all: ['\bPROSH', '\bULT(RA?)?[ -]?(PRO?)?[ -]?(SH(ORT|RT|T)?|ST)\b']
- kind: etf
  group: UltraLong
  all: ['\bPROSH', '\bULT(RA?)?(PRO?)?\b']
- kind: index
  all: ['^CBOE\b.*\b(INDEX|IND)\b']
- kind: index
  all: ['\bINDEX( OPTIONS?)?$']
  none: '\b(ET[FNP]S?|FDS?|FUNDS?|TR|TRUST|INC|CORP|ISH(ARES)?|SPDR|VANGUARD|PIMCO|POWERSHARES|INVESCO)\b'
