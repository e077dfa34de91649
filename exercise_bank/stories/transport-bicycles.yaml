variables: x11, x12, x21, x22, x31, x32 integer
numbers:
  cost1: 2 of 1..7
  cost2: 2 of 1..7
  cost3: 2 of 1..7
  spare: 3 of 14..32
  wanted: 2 of 18..38
  ferry: 5..12
objective: min {{ total(cost1, cost2, cost3) }}
requirements:
  depot1: x11 + x12 <= {{ spare[1] }}
  depot2: x21 + x22 <= {{ spare[2] }}
  depot3: x31 + x32 <= {{ spare[3] }}
  station1: x11 + x21 + x31 >= {{ wanted[1] }}
  station2: x12 + x22 + x32 >= {{ wanted[2] }}
  ferry: x12 <= {{ ferry }}
en:
  story: |
    Overnight, a bicycle-sharing service moves bicycles, whole ones of course, from three depots to
    two stations. The table gives the cost in euros of moving one bicycle, the number in each depot,
    and the least number that each station must receive; it may receive more.

    | | Station 1 | Station 2 | In the depot
    | Depot 1 | {{ cost1 }} | {{ spare[1] }}
    | Depot 2 | {{ cost2 }} | {{ spare[2] }}
    | Depot 3 | {{ cost3 }} | {{ spare[3] }}
    | Least needed | {{ wanted }} | |

    The route from depot 1 to station 2 uses a ferry, which can take at most {{ ferry }} bicycles in
    a night. The service wants the lowest total cost.

    Let $x_ij$ be the number of bicycles moved from depot $i$ to station $j$.
  objective: Cost of the moves
  depot1: Bicycles in depot 1
  depot2: Bicycles in depot 2
  depot3: Bicycles in depot 3
  station1: Need of station 1
  station2: Need of station 2
  ferry: Room on the ferry
  note: A depot’s row adds up what leaves it, and a station’s row what reaches it.
it:
  story: |
    Durante la notte un servizio di bike sharing sposta biciclette, ovviamente intere, da tre
    depositi a due stazioni. La tabella riporta il costo in euro per spostare una bicicletta, quante
    ce ne sono in ogni deposito e quante deve riceverne come minimo ogni stazione, che può anche
    riceverne di più.

    | | Stazione 1 | Stazione 2 | In deposito
    | Deposito 1 | {{ cost1 }} | {{ spare[1] }}
    | Deposito 2 | {{ cost2 }} | {{ spare[2] }}
    | Deposito 3 | {{ cost3 }} | {{ spare[3] }}
    | Minimo richiesto | {{ wanted }} | |

    Dal deposito 1 alla stazione 2 si passa con un traghetto, che in una notte porta al massimo
    {{ ferry }} biciclette. Si vuole minimizzare il costo totale.

    Sia $x_ij$ il numero di biciclette spostate dal deposito $i$ alla stazione $j$.
  objective: Costo degli spostamenti
  depot1: Biciclette nel deposito 1
  depot2: Biciclette nel deposito 2
  depot3: Biciclette nel deposito 3
  station1: Richiesta della stazione 1
  station2: Richiesta della stazione 2
  ferry: Capienza del traghetto
  note: Il vincolo di un deposito somma ciò che ne parte, quello di una stazione ciò che vi arriva.
