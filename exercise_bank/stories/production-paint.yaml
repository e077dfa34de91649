variables: x1, x2, x3 >= 0; y binary
numbers:
  profit: [4..7, 7..10, 12..18]
  resin: [1..2, 3..4, 4..6]
  mixing: [3..4, 2..3, 2..4]
  stock: 50..95
  hours: 60..99
  rent: 10..30
  line: 6..12
  contract: 4..9
objective: max {{ total(profit, -rent) }}
requirements:
  resin: '{{ total(resin, 0) }} <= {{ stock }}'
  mixing: '{{ total(mixing, 0) }} <= {{ hours }}'
  line: x3 <= {{ line }} y
  contract: x1 + x2 >= {{ contract }}
en:
  story: |
    A factory makes indoor paint, outdoor paint and boat varnish, in any amounts, fractions too, and
    sells all that it makes. The table is for one tonne of each; its last column shows what is
    available this month.

    | | Indoor | Outdoor | Varnish | Available
    | Profit (hundreds of euros) | {{ profit }} | |
    | Resin (drums) | {{ resin }} | {{ stock }}
    | Mixing (hours) | {{ mixing }} | {{ hours }}

    Varnish can be made only if a special line is hired, for {{ rent * 100 }} euros; the line can
    make at most {{ line }} tonnes. A contract calls for at least {{ contract }} tonnes of paint,
    indoor and outdoor together. The factory wants the largest profit, net of any hire.

    Let $x1$, $x2$ and $x3$ be the tonnes of indoor paint, outdoor paint and varnish, and let $y$
    be 1 if the line is hired and 0 if not.
  objective: Profit net of the hire
  resin: Resin available
  mixing: Mixing hours available
  line: Varnish only on the hired line
  contract: Paint under contract
  note: >
    The hire is {{ rent }} hundreds of euros, in the units of the profits. One row ties $x3$ to $y$:
    it allows no varnish when $y$ is 0, and up to {{ line }} tonnes when $y$ is 1.
it:
  story: |
    Un colorificio produce pittura per interni, pittura per esterni e vernice nautica, in quantità
    qualsiasi, anche frazionarie, e vende tutto ciò che produce. La tabella si riferisce a una
    tonnellata di prodotto; l’ultima colonna indica le disponibilità del mese.

    | | Interni | Esterni | Vernice | Disponibilità
    | Profitto (centinaia di euro) | {{ profit }} | |
    | Resina (fusti) | {{ resin }} | {{ stock }}
    | Miscelazione (ore) | {{ mixing }} | {{ hours }}

    La vernice si può produrre solo noleggiando, per {{ rent * 100 }} euro, un impianto apposito,
    che ne produce al massimo {{ line }} tonnellate. Un contratto impone di produrre almeno
    {{ contract }} tonnellate di pittura, tra interni ed esterni. Si vuole massimizzare il profitto,
    al netto dell’eventuale noleggio.

    Siano $x1$, $x2$ e $x3$ le tonnellate di pittura per interni, pittura per esterni e vernice, e
    sia $y$ uguale a 1 se si noleggia l’impianto, a 0 altrimenti.
  objective: Profitto al netto del noleggio
  resin: Resina disponibile
  mixing: Ore di miscelazione disponibili
  line: Vernice solo con l’impianto a noleggio
  contract: Pittura prevista dal contratto
  note: >
    Il noleggio costa {{ rent }} centinaia di euro, nell’unità di misura dei profitti. Un solo
    vincolo lega $x3$ a $y$: vieta la vernice se $y$ vale 0 e ne consente fino a {{ line }}
    tonnellate se $y$ vale 1.
