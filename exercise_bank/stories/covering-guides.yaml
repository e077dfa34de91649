variables: x1, x2, x3, x4, x5, x6 binary
numbers:
  fee: 6 of 60..95 by 5
  french: shuffle 1 1 1 0 0 0
  german: shuffle 1 1 1 0 0 0
  spanish: shuffle 1 1 1 0 0 0
  japanese: shuffle 1 1 0 0 0 0
  p: shuffle 1 2 3 4 5 6
objective: min {{ total(fee) }}
requirements:
  french: '{{ total(french) }} >= 1'
  german: '{{ total(german) }} >= 1'
  spanish: '{{ total(spanish) }} >= 1'
  japanese: '{{ total(japanese) }} >= 1'
  pair: x{{ p[1] }} = x{{ p[2] }}
en:
  story: |
    A museum is hiring guides for an open evening, from six who have applied. A cross in the table
    means that the guide speaks that language.

    | Guide | 1 | 2 | 3 | 4 | 5 | 6
    | French | {{ ticks(french) }}
    | German | {{ ticks(german) }}
    | Spanish | {{ ticks(spanish) }}
    | Japanese | {{ ticks(japanese) }}
    | Fee (euros) | {{ fee }}

    Each of the four languages must be spoken by at least one of the guides hired. Guides {{ p[1] }}
    and {{ p[2] }} travel together, so either both are hired or neither is.
    The museum wants to pay as little as possible.

    Let $x_j$ be 1 if guide $j$ is hired and 0 if not.
  objective: Total of the fees
  french: A guide for French
  german: A guide for German
  spanish: A guide for Spanish
  japanese: A guide for Japanese
  pair: Both {{ p[1] }} and {{ p[2] }}, or neither
  note: A language’s row counts the hired guides who speak it. “Both or neither” says that two variables are equal.
it:
  story: |
    Per un’apertura serale un museo deve ingaggiare alcune guide, scelte tra sei candidate. Una
    croce nella tabella indica che la guida parla quella lingua.

    | Guida | 1 | 2 | 3 | 4 | 5 | 6
    | Francese | {{ ticks(french) }}
    | Tedesco | {{ ticks(german) }}
    | Spagnolo | {{ ticks(spanish) }}
    | Giapponese | {{ ticks(japanese) }}
    | Compenso (euro) | {{ fee }}

    Ciascuna delle quattro lingue deve essere parlata da almeno una delle guide ingaggiate. Le guide
    {{ p[1] }} e {{ p[2] }} viaggiano insieme, quindi si ingaggiano entrambe o nessuna delle due.
    Il museo vuole spendere il meno possibile.

    Sia $x_j$ uguale a 1 se si ingaggia la guida $j$, a 0 altrimenti.
  objective: Totale dei compensi
  french: Una guida per il francese
  german: Una guida per il tedesco
  spanish: Una guida per lo spagnolo
  japanese: Una guida per il giapponese
  pair: Guide {{ p[1] }} e {{ p[2] }}, entrambe o nessuna
  note: Il vincolo di una lingua conta le guide ingaggiate che la parlano. “Entrambe o nessuna” significa che due variabili sono uguali.
