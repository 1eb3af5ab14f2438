format: 1
number: RG12-095
chain: bands
subject: Operational Systems Settings
issuer: Business Development Division
issued: 2012-07-13
replaces: RG12-046

# The printed ranges leave gaps of a cent. They are read with the edges of the width tables' row A.
tables:
  apr:
    columns:
      - number: 1
        default: true
        rows:
          all:
            tiers:
              - {below: 2, width: 5.00}
              - {from: 2, through: 5, width: 5.00}
              - {above: 5, through: 10, width: 5.00}
              - {above: 10, through: 20, width: 6.40}
              - {above: 20, through: 30, width: 8.00}
              - {above: 30, through: 50, width: 10.00}
              - {above: 50, through: 100, width: 16.00}
              - {above: 100, through: 200, width: 24.00}
              - {above: 200, width: 32.00}

  oepw:
    columns:
      - number: 1
        classes: [SPX, SPXW, SPXQ, OEX, XEO, NDX, RUT]
        starts: 2012-07-16
        rows:
          all:
            tiers:
              - {below: 2, width: 1.00}
              - {from: 2, through: 5, width: 1.60}
              - {above: 5, through: 10, width: 2.00}
              - {above: 10, through: 20, width: 4.00}
              - {above: 20, through: 30, width: 6.00}
              - {above: 30, through: 50, width: 6.00}
              - {above: 50, through: 100, width: 10.00}
              - {above: 100, through: 200, width: 16.00}
              - {above: 200, width: 24.00}

      - number: 2
        default: true
        rows:
          all:
            tiers:
              - {below: 2, width: 0.50}
              - {from: 2, through: 5, width: 0.80}
              - {above: 5, through: 10, width: 1.00}
              - {above: 10, through: 20, width: 1.60}
              - {above: 20, through: 30, width: 2.00}
              - {above: 30, through: 50, width: 3.00}
              - {above: 50, through: 100, width: 4.00}
              - {above: 100, through: 200, width: 6.00}
              - {above: 200, width: 8.00}
    caveats:
      - RG12-094 changes the OEPW on days when volatility index products settle. It is not on file.
