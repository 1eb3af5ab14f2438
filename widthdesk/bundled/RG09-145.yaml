format: 1
number: RG09-145
chain: widths
subject: Bid-Ask Differentials
issuer: Market Quality and Allocation Committee
issued: 2009-12-18
replaces: RG09-127
relief_requests_to: Bid/Ask Subcommittee
unlisted_relief_through: 2009-12
leaps: {months: 9, index_months: 12}  # assumed: the circular doesn't define LEAPS

tables:
  width:
    columns:
      - number: 1
        default: true
        rows:
          A:
            tiers:
              - {below: 2, width: 0.50}
              - {from: 2, through: 5, width: 0.80}
              - {above: 5, through: 10, width: 1.00}
              - {above: 10, through: 20, width: 2.00}
              - {above: 20, through: 50, width: 3.00}
              - {above: 50, through: 100, width: 5.00}
              - {above: 100, through: 200, width: 8.00}
              - {above: 200, width: 12.00}
          B:
            tiers:
              - {through: 100, width: 5.00}
              - {above: 100, through: 200, width: 8.00}
              - {above: 200, width: 12.00}

      - number: 2
        leaps: true
        classes: [DXL, NDX, SPX, SPL]
        rows:
          A: {multiple: 2, of: 1}
          B: {multiple: 2, of: 1}

      - number: 3
        groups: [UltraShort, UltraLong]
        rows:
          A:
            tiers:
              - {through: 200, width: 10.00}
              - {above: 200, width: 12.00}
          B:
            tiers:
              - {through: 200, width: 10.00}
              - {above: 200, width: 12.00}

      - number: 4
        classes: [BRKB]
        rows:
          A: {width: 50.00}
          B: {width: 50.00}
