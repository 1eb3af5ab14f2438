# The classes that widthdesk knows from the start. `import_classes` adds the rest.
# The circulars don't list the Ultra funds. Assumed: ProShares' Ultra, UltraShort and UltraPro funds
# in Cboe's symbol directory of 2014.
classes:
  - kind: index
    names:
      SPX: S&P 500 Index
      SPXPM: S&P 500 Index, p.m. settled
      SPL: S&P 500 Index, long dated
      XSP: Mini-SPX Index
      NDX: Nasdaq-100 Index
      MNX: Mini-NDX Index
      RUT: Russell 2000 Index
      OEX: S&P 100 Index, American style
      XEO: S&P 100 Index, European style
      DJX: Dow Jones Industrial Average, 1/100
      DXL: Dow Jones Industrial Average, 1/10
      VIX: Cboe Volatility Index

  - kind: etf
    group: UltraLong
    names:
      AGQ: ProShares Ultra Silver
      BIB: ProShares Ultra Nasdaq Biotechnology
      BOIL: ProShares Ultra Natural Gas
      DDM: ProShares Ultra Dow 30
      DIG: ProShares Ultra Oil & Gas
      EET: ProShares Ultra MSCI Emerging Markets
      EZJ: ProShares Ultra MSCI Japan
      QLD: ProShares Ultra QQQ
      ROM: ProShares Ultra Technology
      SAA: ProShares Ultra SmallCap 600
      SSO: ProShares Ultra S&P 500
      TQQQ: ProShares UltraPro QQQ
      UBT: ProShares Ultra 20+ Year Treasury
      UCO: ProShares Ultra Crude Oil
      UGL: ProShares Ultra Gold
      UPRO: ProShares UltraPro S&P 500
      URE: ProShares Ultra Real Estate
      USD: ProShares Ultra Semiconductors
      UST: ProShares Ultra 7-10 Year Treasury
      UVXY: ProShares Ultra VIX Short-Term Futures
      UWM: ProShares Ultra Russell 2000
      UYG: ProShares Ultra Financials
      UYM: ProShares Ultra Basic Materials
      XPP: ProShares Ultra FTSE China
      YCL: ProShares Ultra Yen

  - kind: etf
    group: UltraShort
    names:
      BIS: ProShares UltraShort Nasdaq Biotechnology
      BZQ: ProShares UltraShort MSCI Brazil
      CROC: ProShares UltraShort Australian Dollar
      DUG: ProShares UltraShort Oil & Gas
      DXD: ProShares UltraShort Dow 30
      EEV: ProShares UltraShort MSCI Emerging Markets
      EFU: ProShares UltraShort MSCI EAFE
      EPV: ProShares UltraShort FTSE Europe
      EUO: ProShares UltraShort Euro
      EWV: ProShares UltraShort MSCI Japan
      FXP: ProShares UltraShort FTSE China
      GLL: ProShares UltraShort Gold
      KOLD: ProShares UltraShort Natural Gas
      MZZ: ProShares UltraShort MidCap 400
      PST: ProShares UltraShort 7-10 Year Treasury
      QID: ProShares UltraShort QQQ
      REW: ProShares UltraShort Technology
      SCO: ProShares UltraShort Crude Oil
      SDS: ProShares UltraShort S&P 500
      SKF: ProShares UltraShort Financials
      SMN: ProShares UltraShort Basic Materials
      SPXU: ProShares UltraPro Short S&P 500
      SQQQ: ProShares UltraPro Short QQQ
      SRS: ProShares UltraShort Real Estate
      SSG: ProShares UltraShort Semiconductors
      TBT: ProShares UltraShort 20+ Year Treasury
      TTT: ProShares UltraPro Short 20+ Year Treasury
      TWM: ProShares UltraShort Russell 2000
      YCS: ProShares UltraShort Yen
      ZSL: ProShares UltraShort Silver

  - kind: etf
    names:
      DIA: SPDR Dow Jones Industrial Average ETF
      EEM: iShares MSCI Emerging Markets ETF
      GLD: SPDR Gold Shares
      IWM: iShares Russell 2000 ETF
      QQQ: Invesco QQQ Trust
      SLV: iShares Silver Trust
      SPY: SPDR S&P 500 ETF
      SVXY: ProShares Short VIX Short-Term Futures
      TLT: iShares 20+ Year Treasury Bond ETF
      USO: United States Oil Fund
      XLE: Energy Select Sector SPDR
      XLF: Financial Select Sector SPDR

  - kind: stock
    names:
      A: Agilent Technologies
      AAPL: Apple
      AMD: Advanced Micro Devices
      AMZN: Amazon.com
      BA: Boeing
      BAC: Bank of America
      BRKB: Berkshire Hathaway, class B
      C: Citigroup
      CAT: Caterpillar
      CSCO: Cisco Systems
      CVX: Chevron
      DIS: Walt Disney
      F: Ford Motor
      GE: General Electric
      GOOG: Google
      GS: Goldman Sachs
      IBM: International Business Machines
      INTC: Intel
      JNJ: Johnson & Johnson
      JPM: JPMorgan Chase
      KO: Coca-Cola
      KYAK: Kayak Software
      MCD: McDonald's
      MSFT: Microsoft
      NFLX: Netflix
      NVDA: Nvidia
      ORCL: Oracle
      PFE: Pfizer
      T: AT&T
      TSLA: Tesla
      WFC: Wells Fargo
      WMT: Walmart
      XOM: Exxon Mobil

dpms:
  SVXY: Group One
  UVXY: Group One

roots:
  - {root: SPXW, class: SPX}
  - {root: SPXQ, class: SPX}
  - {root: SPXPM, class: SPX, through: 2011-10-03, assumed: true}  # a class of its own after it
  - {root: NDXP, class: NDX}
  - {root: RUTW, class: RUT}
  - {root: RUTQ, class: RUT}
  - {root: VIXW, class: VIX}
