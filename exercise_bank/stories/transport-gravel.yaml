variables: x11, x12, x13, x21, x22, x23 >= 0
numbers:
  cost1: 3 of 3..12
  cost2: 3 of 3..12
  supply: 2 of 45..75 by 5
  demand: 3 of 20..45
objective: min {{ total(cost1, cost2) }}
requirements:
  quarry1: x11 + x12 + x13 <= {{ supply[1] }}
  quarry2: x21 + x22 + x23 <= {{ supply[2] }}
  site1: x11 + x21 = {{ demand[1] }}
  site2: x12 + x22 = {{ demand[2] }}
  site3: x13 + x23 = {{ demand[3] }}
en:
  story: |
    Two quarries supply gravel to three building sites. Any amount can be sent on any route,
    fractions of a tonne too. The table gives the cost in euros of carrying one tonne, the most that
    each quarry can supply, and what each site has ordered.

    | | Site 1 | Site 2 | Site 3 | Supply (t)
    | Quarry 1 | {{ cost1 }} | {{ supply[1] }}
    | Quarry 2 | {{ cost2 }} | {{ supply[2] }}
    | Order (t) | {{ demand }} | |

    Each site must receive exactly what it has ordered, as it has no room for more. The total cost
    of transport is to be as low as possible.

    Let $x_ij$ be the tonnes sent from quarry $i$ to site $j$.
  objective: Cost of transport
  quarry1: Supply of quarry 1
  quarry2: Supply of quarry 2
  site1: Order of site 1
  site2: Order of site 2
  site3: Order of site 3
  note: A quarry’s row adds up what leaves it, and a site’s row what reaches it.
it:
  story: |
    Due cave riforniscono di ghiaia tre cantieri. Su ogni tratta si può trasportare qualsiasi
    quantità, anche frazionaria. La tabella riporta il costo in euro del trasporto di una
    tonnellata, la disponibilità massima di ogni cava e la richiesta di ogni cantiere.

    | | Cantiere 1 | Cantiere 2 | Cantiere 3 | Disponibilità (t)
    | Cava 1 | {{ cost1 }} | {{ supply[1] }}
    | Cava 2 | {{ cost2 }} | {{ supply[2] }}
    | Richiesta (t) | {{ demand }} | |

    Ogni cantiere deve ricevere esattamente quanto ha richiesto, perché non ha spazio per altro. Si
    vuole minimizzare il costo totale di trasporto.

    Siano $x_ij$ le tonnellate trasportate dalla cava $i$ al cantiere $j$.
  objective: Costo di trasporto
  quarry1: Disponibilità della cava 1
  quarry2: Disponibilità della cava 2
  site1: Richiesta del cantiere 1
  site2: Richiesta del cantiere 2
  site3: Richiesta del cantiere 3
  note: Il vincolo di una cava somma ciò che ne parte, quello di un cantiere ciò che vi arriva.
