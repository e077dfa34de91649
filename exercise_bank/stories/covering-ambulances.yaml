variables: x1, x2, x3, x4, x5, x6 binary
numbers:
  cost: 6 of 40..95 by 5
  north: shuffle 1 1 0 0 0 0
  east: shuffle 1 1 1 0 0 0
  south: shuffle 1 1 1 0 0 0
  west: shuffle 1 1 1 0 0 0
  centre: shuffle 1 1 1 1 0 0
objective: min {{ total(cost) }}
requirements:
  north: '{{ total(north) }} >= 1'
  east: '{{ total(east) }} >= 1'
  south: '{{ total(south) }} >= 1'
  west: '{{ total(west) }} >= 1'
  centre: '{{ total(centre) }} >= 2'
en:
  story: |
    A city can open an ambulance station at any of six sites. A cross in the table means that an
    ambulance from that site reaches that district within eight minutes.

    | Site | 1 | 2 | 3 | 4 | 5 | 6
    | North | {{ ticks(north) }}
    | East | {{ ticks(east) }}
    | South | {{ ticks(south) }}
    | West | {{ ticks(west) }}
    | Centre | {{ ticks(centre) }}
    | Yearly cost (thousands of euros) | {{ cost }}

    Every district must be within eight minutes of at least one open station, and the Centre of at
    least two. The city wants the lowest yearly cost.

    Let $x_j$ be 1 if a station is opened at site $j$ and 0 if not.
  objective: Yearly cost
  north: Cover for the North
  east: Cover for the East
  south: Cover for the South
  west: Cover for the West
  centre: Double cover for the Centre
  note: A district’s row counts the open stations that reach it. More than enough is allowed, so it is not an equation.
it:
  story: |
    Una città può aprire una postazione di ambulanze in ciascuno di sei siti. Una croce nella
    tabella indica che da quel sito un’ambulanza raggiunge il quartiere entro otto minuti.

    | Sito | 1 | 2 | 3 | 4 | 5 | 6
    | Nord | {{ ticks(north) }}
    | Est | {{ ticks(east) }}
    | Sud | {{ ticks(south) }}
    | Ovest | {{ ticks(west) }}
    | Centro | {{ ticks(centre) }}
    | Costo annuo (migliaia di euro) | {{ cost }}

    Ogni quartiere deve essere raggiungibile entro otto minuti da almeno una postazione aperta, e il
    Centro da almeno due. Si vuole minimizzare il costo annuo.

    Sia $x_j$ uguale a 1 se si apre una postazione nel sito $j$, a 0 altrimenti.
  objective: Costo annuo
  north: Copertura del Nord
  east: Copertura dell’Est
  south: Copertura del Sud
  west: Copertura dell’Ovest
  centre: Doppia copertura del Centro
  note: Il vincolo di un quartiere conta le postazioni aperte che lo raggiungono. Possono essere più del necessario, quindi non è un’equazione.
