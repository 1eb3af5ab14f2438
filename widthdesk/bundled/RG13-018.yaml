format: 1
number: RG13-018
chain: widths
subject: Bid-Ask Differentials
issuer: CBOE Help Desk
issued: 2013-01-30
replaces: RG12-102
relief_requests_to: CBOE Help Desk
relief_rule: Rule 8.7(b)(iv)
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
        classes: [NDX, RUT, SPX, {symbol: SPXPM, starts: 2013-02-19}]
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
        breaker: true
        rows:
          A: {multiple: 3}
          B: {multiple: 3}

relief:
  - classes:
      - {symbol: KYAK, name: Kayak Software Corporation}
    starts: 2013-01-31
    through: 2013-02
    terms:
      - {phases: [opening], series: all, multiple: 2}

notes:
  - SPXPM's date is the one planned for its move from C2 to CBOE.
  - Each relief request needs an explanation.
