openapi: 3.0.3
info:
  title: widthdesk
  version: '1'
  description: Bid-ask width limits, relief and price bands. Money is a decimal string
    in every answer.
paths:
  /api/v1/apr/:
    get:
      operationId: apr
      summary: The acceptable price range for market orders
      parameters:
      - in: query
        name: ask
        schema:
          type: string
        description: The national best offer, to learn where a market order goes.
      - in: query
        name: at
        schema:
          type: string
        description: 'The moment asked about, in the exchange''s time unless it has
          an offset. A date means 09:30 in New York for the opening and the OEPW,
          and 16:00 there otherwise. Default: known_at, or now.'
        examples:
          Example:
            value: '2013-02-01'
      - in: query
        name: bid
        schema:
          type: string
        description: The national best bid.
        required: true
        examples:
          Example:
            value: '10.00'
      - in: query
        name: booth
        schema:
          type: boolean
        description: Whether the firm has such orders routed to its booth.
      - in: query
        name: exchange
        schema:
          type: string
        description: 'An exchange''s code. Default: the desk''s own (WIDTHDESK_EXCHANGE).'
      - in: query
        name: known_at
        schema:
          type: string
        description: Answer from what was recorded by then. A date means its end.
      - in: query
        name: steps
        schema:
          type: boolean
        description: 'False leaves the steps out, which is quicker. Default: true.'
      - in: query
        name: symbol
        schema:
          type: string
        description: A class, a root or a whole series symbol.
        required: true
        examples:
          Example:
            value: KYAK
      tags:
      - lookups
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Apr'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '422':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: No circular on file covers the moment (`no_circular`).
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
    post:
      operationId: apr_batch
      description: All answers come from one revision, in order. A bad item holds
        its `error`.
      summary: The acceptable price range for market orders, for many questions
      parameters:
      - in: query
        name: exchange
        schema:
          type: string
        description: For the questions that name none.
      - in: query
        name: steps
        schema:
          type: boolean
        description: 'False leaves the steps out, which is quicker. Default: true.'
      tags:
      - lookups
      requestBody:
        content:
          application/json:
            schema:
              type: array
              maxItems: 10000
              items:
                type: object
                properties:
                  symbol:
                    type: string
                    description: A class, a root or a whole series symbol.
                  bid:
                    oneOf:
                    - type: string
                    - type: number
                      minimum: 0
                    description: The national best bid.
                  ask:
                    oneOf:
                    - type: string
                    - type: number
                      minimum: 0
                    description: The national best offer, to learn where a market
                      order goes.
                  booth:
                    type: boolean
                    description: Whether the firm has such orders routed to its booth.
                  at:
                    type: string
                    description: 'The moment asked about, in the exchange''s time
                      unless it has an offset. A date means 09:30 in New York for
                      the opening and the OEPW, and 16:00 there otherwise. Default:
                      known_at, or now.'
                  known_at:
                    type: string
                    description: Answer from what was recorded by then. A date means
                      its end.
                  exchange:
                    type: string
                    description: 'An exchange''s code. Default: the desk''s own (WIDTHDESK_EXCHANGE).'
                  steps:
                    type: boolean
                    description: 'False leaves the steps out, which is quicker. Default:
                      true.'
                  id:
                    oneOf:
                    - type: string
                      maxLength: 100
                    - type: number
                    description: Any short text or number. It is given back with the
                      answer or the error.
                required:
                - symbol
                - bid
            examples:
              OneQuestion:
                value:
                - symbol: KYAK
                  bid: '10.00'
                  ask: '15.01'
                  at: '2013-02-01'
                summary: One question
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/AprBatchItem'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The request is past a limit.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The body is of a type that this route doesn't read.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/breakers/:
    get:
      operationId: breakers_list
      summary: List breakers, latest trigger first
      parameters:
      - in: query
        name: 'on'
        schema:
          type: string
        description: 'A day: the breakers that run at some moment of it.'
      - name: page
        required: false
        in: query
        description: A page number within the paginated result set.
        schema:
          type: integer
      - in: query
        name: symbol
        schema:
          type: string
        description: A class, or one of its roots.
      tags:
      - breakers
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedBreakerList'
              examples:
                RunItsCourse:
                  value:
                    count: 123
                    next: http://api.example.org/accounts/?page=4
                    previous: http://api.example.org/accounts/?page=2
                    results:
                    - id: 1
                      symbol: IBM
                      status: ended
                      triggered_at: '2013-02-04T08:34:26-06:00'
                      ends_at: '2013-02-06T00:00:00-06:00'
                      rescinded_at: null
                      recorded_at: '2013-02-04T08:35:02-06:00'
                      warnings: []
                  summary: Run its course
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: There is no such record.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
    post:
      operationId: breakers_create
      summary: Record a breaker
      tags:
      - breakers
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TriggerRequest'
            examples:
              ATrigger:
                value:
                  symbol: IBM
                  triggered_at: '2013-02-04 08:34:26'
                summary: A trigger
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Breaker'
              examples:
                RunItsCourse:
                  value:
                    id: 1
                    symbol: IBM
                    status: ended
                    triggered_at: '2013-02-04T08:34:26-06:00'
                    ends_at: '2013-02-06T00:00:00-06:00'
                    rescinded_at: null
                    recorded_at: '2013-02-04T08:35:02-06:00'
                    warnings: []
                  summary: Run its course
          description: ''
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Breaker'
              examples:
                RunItsCourse:
                  value:
                    id: 1
                    symbol: IBM
                    status: ended
                    triggered_at: '2013-02-04T08:34:26-06:00'
                    ends_at: '2013-02-06T00:00:00-06:00'
                    rescinded_at: null
                    recorded_at: '2013-02-04T08:35:02-06:00'
                    warnings: []
                  summary: Run its course
          description: It was on file already.
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Decision'
          description: It is backdated, and is held back for a second person.
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: This user may not do that.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The request is past a limit.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The body is of a type that this route doesn't read.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/breakers/{id}/:
    get:
      operationId: breakers_retrieve
      summary: Read one breaker
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - breakers
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Breaker'
              examples:
                RunItsCourse:
                  value:
                    id: 1
                    symbol: IBM
                    status: ended
                    triggered_at: '2013-02-04T08:34:26-06:00'
                    ends_at: '2013-02-06T00:00:00-06:00'
                    rescinded_at: null
                    recorded_at: '2013-02-04T08:35:02-06:00'
                    warnings: []
                  summary: Run its course
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: There is no such record.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/breakers/{id}/rescind/:
    post:
      operationId: breakers_rescind_create
      description: 409 if it is over by then.
      summary: Rescind a breaker
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - breakers
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RescissionRequest'
            examples:
              Lifted:
                value:
                  reason: Erroneous trade
                  at: 2013-02-04 10:15
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Breaker'
              examples:
                RunItsCourse:
                  value:
                    id: 1
                    symbol: IBM
                    status: ended
                    triggered_at: '2013-02-04T08:34:26-06:00'
                    ends_at: '2013-02-06T00:00:00-06:00'
                    rescinded_at: null
                    recorded_at: '2013-02-04T08:35:02-06:00'
                    warnings: []
                  summary: Run its course
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Decision'
          description: It is backdated, and is held back for a second person.
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: This user may not do that.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: There is no such record.
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The record has changed, or is already decided.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The request is past a limit.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The body is of a type that this route doesn't read.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/breakers/{id}/rescind/preview/:
    post:
      operationId: breakers_rescind_preview_create
      summary: See what a rescission would do
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - breakers
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RescissionRequest'
            examples:
              Lifted:
                value:
                  reason: Erroneous trade
                  at: 2013-02-04 10:15
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Effect'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: This user may not do that.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: There is no such record.
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The record has changed, or is already decided.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The request is past a limit.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The body is of a type that this route doesn't read.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/breakers/preview/:
    post:
      operationId: breakers_preview_create
      summary: See what a breaker would do
      tags:
      - breakers
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TriggerRequest'
            examples:
              ATrigger:
                value:
                  symbol: IBM
                  triggered_at: '2013-02-04 08:34:26'
                summary: A trigger
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Effect'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: This user may not do that.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: There is no such record.
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The record has changed, or is already decided.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The request is past a limit.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The body is of a type that this route doesn't read.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/checks/:
    post:
      operationId: checks_create
      summary: Send a file of quotes to be checked, or for a report of quoting time
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any text of your own. Sent again with the same body, it gets
          the first request back.
      tags:
      - file checks
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/UploadRequest'
        required: true
      security:
      - token: []
      - {}
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/NewQuoteCheck'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The record has changed, or is already decided.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The request is past a limit.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The body is of a type that this route doesn't read.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/checks/{check_id}/:
    get:
      operationId: checks_retrieve
      summary: A check's progress and summary
      parameters:
      - in: header
        name: X-Check-Key
        schema:
          type: string
        description: The `key` of a file sent without a token.
      - in: path
        name: check_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - file checks
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/QuoteCheck'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: There is no such record.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
    delete:
      operationId: checks_destroy
      summary: Remove a file and its result now
      parameters:
      - in: header
        name: X-Check-Key
        schema:
          type: string
        description: The `key` of a file sent without a token.
      - in: path
        name: check_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - file checks
      security:
      - token: []
      - {}
      responses:
        '204':
          description: No response body
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: There is no such record.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/checks/{check_id}/attach/:
    post:
      operationId: checks_attach_create
      summary: Attach the file's report on a grant to that grant
      parameters:
      - in: path
        name: check_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - file checks
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NeedAttachmentRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ReliefNeed'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: This user may not do that.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: There is no such record.
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The record has changed, or is already decided.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The request is past a limit.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The body is of a type that this route doesn't read.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/checks/{check_id}/result/:
    get:
      operationId: checks_result_retrieve
      summary: 'The full result: every quote''s, or the quoting time of every member,
        day and class'
      parameters:
      - in: header
        name: X-Check-Key
        schema:
          type: string
        description: The `key` of a file sent without a token.
      - in: path
        name: check_id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - file checks
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/octet-stream:
              schema:
                type: string
                format: binary
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
            application/vnd.apache.parquet:
              schema:
                type: string
                format: binary
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: There is no such record.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/circulars/:
    get:
      operationId: circulars_list
      description: Each in its latest version. For staff, the pending drafts follow.
      summary: List circulars, in the order in which they take effect
      parameters:
      - in: query
        name: chain
        schema:
          type: string
          enum:
          - bands
          - notices
          - widths
      - in: query
        name: exchange
        schema:
          type: string
        description: 'An exchange''s code, or `all`. Default: the desk''s own.'
      - name: page
        required: false
        in: query
        description: A page number within the paginated result set.
        schema:
          type: integer
      - in: query
        name: status
        schema:
          type: string
          enum:
          - draft
          - published
        description: Only staff get drafts.
      tags:
      - circulars
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedCircularList'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: There is no such record.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
    post:
      operationId: circulars_create
      summary: Write a draft
      parameters:
      - in: query
        name: exchange
        schema:
          type: string
        description: 'An exchange''s code. Default: the desk''s own.'
      tags:
      - circulars
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewCircularRequest'
            examples:
              OneColumnOfFlatWidths:
                value:
                  number: DESK-1
                  chain: widths
                  issued: '2030-01-02'
                  replaces: DESK-0
                  tables:
                    width:
                      columns:
                      - default: true
                        rows:
                          A:
                            width: '1'
                          B:
                            width: '5'
                summary: One column of flat widths
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Circular'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: This user may not do that.
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The record has changed, or is already decided.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The request is past a limit.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The body is of a type that this route doesn't read.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/circulars/{number}/:
    get:
      operationId: circulars_retrieve
      summary: Read a circular or, for staff, a draft
      parameters:
      - in: query
        name: exchange
        schema:
          type: string
        description: 'An exchange''s code. Default: the desk''s own.'
      - in: path
        name: number
        schema:
          type: string
        required: true
      - in: query
        name: status
        schema:
          type: string
          enum:
          - draft
          - published
        description: '`draft` picks a pending correction.'
      - in: query
        name: version
        schema:
          type: integer
          minimum: 1
        description: An earlier published version.
      tags:
      - circulars
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Circular'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: There is no such record.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
    patch:
      operationId: circulars_partial_update
      description: A field given replaces the draft's. Raises its version, and bars
        you from approving.
      summary: Edit a draft
      parameters:
      - in: query
        name: exchange
        schema:
          type: string
        description: 'An exchange''s code. Default: the desk''s own.'
      - in: path
        name: number
        schema:
          type: string
        required: true
      tags:
      - circulars
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedCircularEditRequest'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Circular'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: This user may not do that.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: There is no such record.
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The record has changed, or is already decided.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The request is past a limit.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The body is of a type that this route doesn't read.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/circulars/{number}/approve/:
    post:
      operationId: circulars_approve_create
      description: 403 for anyone who wrote, imported or edited it. 409 if the version
        is stale or it is decided. 400 while it has a mistake or an unresolved passage.
      summary: Publish a draft, with its relief
      parameters:
      - in: query
        name: exchange
        schema:
          type: string
        description: 'An exchange''s code. Default: the desk''s own.'
      - in: path
        name: number
        schema:
          type: string
        required: true
      tags:
      - circulars
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CircularApprovalRequest'
            examples:
              TheVersionRead:
                value:
                  version: 1
                summary: The version read
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Circular'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: This user may not do that.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: There is no such record.
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The record has changed, or is already decided.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The request is past a limit.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The body is of a type that this route doesn't read.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/circulars/{number}/cancel/:
    post:
      operationId: circulars_cancel_create
      summary: Discard a draft
      parameters:
      - in: query
        name: exchange
        schema:
          type: string
        description: 'An exchange''s code. Default: the desk''s own.'
      - in: path
        name: number
        schema:
          type: string
        required: true
      tags:
      - circulars
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CircularCancellationRequest'
            examples:
              WithAReason:
                value:
                  reason: Entered twice
                summary: With a reason
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Circular'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: This user may not do that.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: There is no such record.
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The record has changed, or is already decided.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The request is past a limit.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The body is of a type that this route doesn't read.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/circulars/{number}/reject/:
    post:
      operationId: circulars_reject_create
      summary: Reject a draft
      parameters:
      - in: query
        name: exchange
        schema:
          type: string
        description: 'An exchange''s code. Default: the desk''s own.'
      - in: path
        name: number
        schema:
          type: string
        required: true
      tags:
      - circulars
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CircularRejectionRequest'
            examples:
              WithItsReason:
                value:
                  reason: Markets are orderly
                summary: With its reason
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Circular'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: This user may not do that.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: There is no such record.
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The record has changed, or is already decided.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The request is past a limit.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The body is of a type that this route doesn't read.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/circulars/{number}/resolve/:
    post:
      operationId: circulars_resolve_create
      description: Counts as an edit.
      summary: Say what was done about a passage that the import did not understand
      parameters:
      - in: query
        name: exchange
        schema:
          type: string
        description: 'An exchange''s code. Default: the desk''s own.'
      - in: path
        name: number
        schema:
          type: string
        required: true
      tags:
      - circulars
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CircularResolutionRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Circular'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: This user may not do that.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: There is no such record.
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The record has changed, or is already decided.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The request is past a limit.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The body is of a type that this route doesn't read.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/circulars/{number}/retract/:
    post:
      operationId: circulars_retract_create
      description: Another person must approve it. The same call again gives it with
        200.
      summary: Draft the retraction of a notice that was published in error
      parameters:
      - in: query
        name: exchange
        schema:
          type: string
        description: 'An exchange''s code. Default: the desk''s own.'
      - in: path
        name: number
        schema:
          type: string
        required: true
      tags:
      - circulars
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RetractionRequest'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Circular'
          description: ''
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Circular'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: This user may not do that.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: There is no such record.
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The record has changed, or is already decided.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The request is past a limit.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The body is of a type that this route doesn't read.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/classes/:
    get:
      operationId: classes_list
      description: A symbol that is not listed is answered as an ordinary stock.
      summary: List the classes in the directory, by symbol
      parameters:
      - in: query
        name: group
        schema:
          type: string
        description: As a circular's column names it, such as UltraLong.
      - in: query
        name: kind
        schema:
          type: string
          enum:
          - etf
          - index
          - stock
      - in: query
        name: 'on'
        schema:
          type: string
        description: 'The day for which kinds, groups and roots are given. Default:
          today.'
      - name: page
        required: false
        in: query
        description: A page number within the paginated result set.
        schema:
          type: integer
      - in: query
        name: q
        schema:
          type: string
        description: The start of a symbol, or words of a name or a DPM.
      tags:
      - reference data
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedOptionClassList'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: There is no such record.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/classes/{symbol}/:
    get:
      operationId: classes_retrieve
      summary: Read a class, by its symbol or a root
      parameters:
      - in: query
        name: 'on'
        schema:
          type: string
        description: 'The day for which kinds, groups and roots are given. Default:
          today.'
      - in: path
        name: symbol
        schema:
          type: string
        required: true
      tags:
      - reference data
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OptionClass'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: There is no such record.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/classes/{symbol}/history/:
    get:
      operationId: classes_history
      description: It keeps what was later withdrawn, corrected or undone. A root
        stands for its class.
      summary: Each change to a class's limits, in the order of recording
      parameters:
      - in: query
        name: exchange
        schema:
          type: string
        description: 'An exchange''s code. Default: the desk''s own.'
      - in: query
        name: known_at
        schema:
          type: string
        description: Answer from what was recorded by then. A date means its end.
      - in: path
        name: symbol
        schema:
          type: string
        required: true
      tags:
      - relief list
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/History'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: There is no such record.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/classes/{symbol}/history.csv:
    get:
      operationId: classes_history_csv
      summary: A class's history as CSV
      parameters:
      - in: query
        name: exchange
        schema:
          type: string
        description: 'An exchange''s code. Default: the desk''s own.'
      - in: query
        name: known_at
        schema:
          type: string
        description: Answer from what was recorded by then. A date means its end.
      - in: path
        name: symbol
        schema:
          type: string
        required: true
      tags:
      - relief list
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            text/csv:
              schema:
                type: string
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: There is no such record.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/closures/:
    get:
      operationId: closures_list
      summary: List the weekdays on which the market is closed, oldest first
      parameters:
      - name: page
        required: false
        in: query
        description: A page number within the paginated result set.
        schema:
          type: integer
      - in: query
        name: year
        schema:
          type: integer
          maximum: 2199
          minimum: 1970
      tags:
      - reference data
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedClosureList'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: There is no such record.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/decisions/:
    get:
      operationId: decisions_list
      summary: List all that awaits a second person, most urgent first
      parameters:
      - in: query
        name: exchange
        schema:
          type: string
        description: 'An exchange''s code. Default: `all`.'
      - name: page
        required: false
        in: query
        description: A page number within the paginated result set.
        schema:
          type: integer
      tags:
      - decisions
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedDecisionList'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: This user may not do that.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: There is no such record.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/decisions/{kind}/{id}/:
    get:
      operationId: decisions_retrieve
      summary: Read a proposal of any kind
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: path
        name: kind
        schema:
          type: string
        required: true
      tags:
      - decisions
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Decision'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: This user may not do that.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: There is no such record.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/decisions/{kind}/{id}/approve/:
    post:
      operationId: decisions_approve_create
      description: 403 for anyone who wrote or edited it. 409 if the version is stale
        or it is decided.
      summary: Approve a proposal of any kind
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: path
        name: kind
        schema:
          type: string
        required: true
      tags:
      - decisions
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ApprovalRequest'
            examples:
              TheVersionRead:
                value:
                  version: 1
                summary: The version read
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Decision'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: This user may not do that.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: There is no such record.
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The record has changed, or is already decided.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The request is past a limit.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The body is of a type that this route doesn't read.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/decisions/{kind}/{id}/cancel/:
    post:
      operationId: decisions_cancel_create
      summary: Cancel a pending proposal
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: path
        name: kind
        schema:
          type: string
        required: true
      tags:
      - decisions
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CancellationRequest'
            examples:
              WithAReason:
                value:
                  reason: Entered twice
                summary: With a reason
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Decision'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: This user may not do that.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: There is no such record.
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The record has changed, or is already decided.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The request is past a limit.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The body is of a type that this route doesn't read.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/decisions/{kind}/{id}/reject/:
    post:
      operationId: decisions_reject_create
      summary: Reject a proposal
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: path
        name: kind
        schema:
          type: string
        required: true
      tags:
      - decisions
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RejectionRequest'
            examples:
              WithItsReason:
                value:
                  reason: Markets are orderly
                summary: With its reason
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Decision'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: This user may not do that.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: There is no such record.
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The record has changed, or is already decided.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The request is past a limit.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The body is of a type that this route doesn't read.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/decisions/approve/:
    post:
      operationId: decisions_approve_together
      description: One with a serious warning that is not acknowledged is refused,
        and holds up no other.
      summary: Approve several proposals, each in its turn
      tags:
      - decisions
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ApprovalsRequest'
            examples:
              ABacklog:
                value:
                  decisions:
                  - kind: circular
                    id: 1
                    version: 1
                  backdated: true
                summary: A backlog
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ApprovedTogether'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: This user may not do that.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The request is past a limit.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The body is of a type that this route doesn't read.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/decisions/backlog/:
    get:
      operationId: decisions_backlog
      description: Each is assessed against the rules as the earlier ones would leave
        them.
      summary: List the pending drafts in the order of approval
      parameters:
      - name: page
        required: false
        in: query
        description: A page number within the paginated result set.
        schema:
          type: integer
      tags:
      - decisions
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedDecisionList'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: This user may not do that.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: There is no such record.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/events/:
    get:
      operationId: events
      description: Ids rise in commit order, so polling with `after` misses nothing.
      summary: What changed in the rules, oldest first
      parameters:
      - in: query
        name: after
        schema:
          type: integer
          minimum: 0
        description: The id of the last event that you have seen.
      - in: query
        name: exchange
        schema:
          type: string
        description: 'An exchange''s code, or `all`. Default: the desk''s own. Events
          about shared facts always come.'
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 0
        description: 'Events a page: 100 by default, 1,000 at most.'
      tags:
      - feeds
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/EventPage'
              examples:
                Relief:
                  value:
                    results:
                    - id: 8
                      kind: relief.approved
                      subject: '2'
                      recorded_at: '2013-01-30T00:00:00-06:00'
                      exchange: CBOE
                      revision: 1
                      data: {}
                    next: null
                    last_id: 8
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/exchanges/:
    get:
      operationId: exchanges_list
      summary: List the exchanges
      parameters:
      - name: page
        required: false
        in: query
        description: A page number within the paginated result set.
        schema:
          type: integer
      tags:
      - exchanges
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedExchangeList'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: There is no such record.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
    post:
      operationId: exchanges_create
      description: It can't be changed or removed. It has no widths until its first
        circular is approved.
      summary: Add an exchange
      tags:
      - exchanges
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ExchangeRequest'
            examples:
              InNewYorkTime:
                value:
                  code: MIAX
                  name: MIAX Options
                  time_zone: America/New_York
                summary: In New York time
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Exchange'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: This user may not do that.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The request is past a limit.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The body is of a type that this route doesn't read.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/health/:
    get:
      operationId: health
      description: 200 whenever the database answers. It is not rate limited.
      summary: Whether this server can answer
      tags:
      - operation
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
              examples:
                Well:
                  value:
                    release: 1.0.0
                    revision: 12
                    beat_last_ran: '2013-02-01T08:30:00-06:00'
                    beat_is_late: false
                    mailbox_last_read: '2013-02-01T08:30:00-06:00'
                    mailbox_is_late: false
          description: ''
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/notices/:
    post:
      operationId: notices_create
      description: It changes no width, so it is published at once. The same call
        again gives it with 200.
      summary: Issue a notice of approved relief
      parameters:
      - in: query
        name: exchange
        schema:
          type: string
        description: 'An exchange''s code. Default: the desk''s own.'
      tags:
      - notices
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewNoticeRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Circular'
          description: ''
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Circular'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: This user may not do that.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The request is past a limit.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The body is of a type that this route doesn't read.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/oepw/:
    get:
      operationId: oepw
      summary: The band in which a series may open
      parameters:
      - in: query
        name: ask
        schema:
          type: string
        description: The lowest quote offer.
        required: true
        examples:
          Example:
            value: '3.40'
      - in: query
        name: at
        schema:
          type: string
        description: 'The moment asked about, in the exchange''s time unless it has
          an offset. A date means 09:30 in New York for the opening and the OEPW,
          and 16:00 there otherwise. Default: known_at, or now.'
        examples:
          Example:
            value: '2013-02-01'
      - in: query
        name: bid
        schema:
          type: string
        description: The highest quote bid.
        required: true
        examples:
          Example:
            value: '3.00'
      - in: query
        name: exchange
        schema:
          type: string
        description: 'An exchange''s code. Default: the desk''s own (WIDTHDESK_EXCHANGE).'
      - in: query
        name: halo
        schema:
          type: boolean
        description: Whether HAL-O is active.
      - in: query
        name: known_at
        schema:
          type: string
        description: Answer from what was recorded by then. A date means its end.
      - in: query
        name: nbbo_ask
        schema:
          type: string
        description: The national best offer. Counts only with HAL-O.
      - in: query
        name: nbbo_bid
        schema:
          type: string
        description: The national best bid. Counts only with HAL-O.
      - in: query
        name: price
        schema:
          type: string
        description: An opening price, to learn whether the series opens.
      - in: query
        name: steps
        schema:
          type: boolean
        description: 'False leaves the steps out, which is quicker. Default: true.'
      - in: query
        name: symbol
        schema:
          type: string
        description: A class, a root or a whole series symbol.
        required: true
        examples:
          Example:
            value: KYAK
      tags:
      - lookups
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Oepw'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '422':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: No circular on file covers the moment (`no_circular`).
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
    post:
      operationId: oepw_batch
      description: All answers come from one revision, in order. A bad item holds
        its `error`.
      summary: The band in which a series may open, for many questions
      parameters:
      - in: query
        name: exchange
        schema:
          type: string
        description: For the questions that name none.
      - in: query
        name: steps
        schema:
          type: boolean
        description: 'False leaves the steps out, which is quicker. Default: true.'
      tags:
      - lookups
      requestBody:
        content:
          application/json:
            schema:
              type: array
              maxItems: 10000
              items:
                type: object
                properties:
                  symbol:
                    type: string
                    description: A class, a root or a whole series symbol.
                  bid:
                    oneOf:
                    - type: string
                    - type: number
                      minimum: 0
                    description: The highest quote bid.
                  ask:
                    oneOf:
                    - type: string
                    - type: number
                      minimum: 0
                    description: The lowest quote offer.
                  price:
                    oneOf:
                    - type: string
                    - type: number
                      minimum: 0
                    description: An opening price, to learn whether the series opens.
                  halo:
                    type: boolean
                    description: Whether HAL-O is active.
                  nbbo_bid:
                    oneOf:
                    - type: string
                    - type: number
                      minimum: 0
                    description: The national best bid. Counts only with HAL-O.
                  nbbo_ask:
                    oneOf:
                    - type: string
                    - type: number
                      minimum: 0
                    description: The national best offer. Counts only with HAL-O.
                  at:
                    type: string
                    description: 'The moment asked about, in the exchange''s time
                      unless it has an offset. A date means 09:30 in New York for
                      the opening and the OEPW, and 16:00 there otherwise. Default:
                      known_at, or now.'
                  known_at:
                    type: string
                    description: Answer from what was recorded by then. A date means
                      its end.
                  exchange:
                    type: string
                    description: 'An exchange''s code. Default: the desk''s own (WIDTHDESK_EXCHANGE).'
                  steps:
                    type: boolean
                    description: 'False leaves the steps out, which is quicker. Default:
                      true.'
                  id:
                    oneOf:
                    - type: string
                      maxLength: 100
                    - type: number
                    description: Any short text or number. It is given back with the
                      answer or the error.
                required:
                - symbol
                - bid
                - ask
            examples:
              OneQuestion:
                value:
                - symbol: KYAK
                  bid: '3.00'
                  ask: '3.40'
                  at: '2013-02-01'
                summary: One question
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/OepwBatchItem'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The request is past a limit.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The body is of a type that this route doesn't read.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/received/:
    get:
      operationId: received_list
      summary: List all that has arrived, newest first
      parameters:
      - in: query
        name: outcome
        schema:
          type: string
          enum:
          - duplicate
          - needs_clerk
          - ready
          - unrelated
      - name: page
        required: false
        in: query
        description: A page number within the paginated result set.
        schema:
          type: integer
      - in: query
        name: q
        schema:
          type: string
        description: Words to find in the subject, sender, text, file name, number
          or reason.
      tags:
      - received
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedArrivalList'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: This user may not do that.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: There is no such record.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
    post:
      operationId: received_create
      description: A draft counts as yours, so another must approve it. Sent again,
        it is a duplicate.
      summary: Sort a mail or a file, and draft the notices in it
      tags:
      - received
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/ArrivalUploadRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Received'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: This user may not do that.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The request is past a limit.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The body is of a type that this route doesn't read.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/relief/:
    get:
      operationId: relief_list
      description: Without a token, granted relief only. A requester gets their own,
        and staff all.
      summary: List relief, newest first
      parameters:
      - in: query
        name: exchange
        schema:
          type: string
        description: 'An exchange''s code, or `all`. Default: the desk''s own.'
      - name: page
        required: false
        in: query
        description: A page number within the paginated result set.
        schema:
          type: integer
      - in: query
        name: public
        schema:
          type: boolean
        description: The public list, even with a token.
      - in: query
        name: q
        schema:
          type: string
        description: An id, class, circular, firm or words of the explanation. Needs
          a token.
      - in: query
        name: standing
        schema:
          type: string
          enum:
          - ended
          - ending_soon
          - in_force
          - upcoming
      - in: query
        name: status
        schema:
          type: string
          enum:
          - approved
          - cancelled
          - expired
          - pending
          - rejected
          - withdrawn
      - in: query
        name: symbol
        schema:
          type: string
        description: Relief that names this class, or is for all classes.
      tags:
      - relief
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedReliefList'
              examples:
                AGrant,WithoutAToken:
                  value:
                    count: 123
                    next: http://api.example.org/accounts/?page=4
                    previous: http://api.example.org/accounts/?page=2
                    results:
                    - classes:
                      - IBM
                      terms:
                      - phases:
                        - opening
                        series: all
                        multiple: '2'
                      through: 2013-03
                      id: 3
                      status: approved
                      standing: in_force
                      version: 1
                      exchanges:
                      - CBOE
                      all_classes: false
                      except_classes: []
                      starts: '2013-03-04T00:00:00-06:00'
                      last_day: '2013-03-15'
                      ends_at: '2013-03-16T00:00:00-05:00'
                      decided_at: '2013-03-04T08:25:10-06:00'
                      circular: null
                      circular_exchange: null
                      amends: null
                      renews: null
                      replaced_by: null
                      part_of: null
                      withdrawals: []
                  summary: A grant, without a token
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: There is no such record.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
    post:
      operationId: relief_create
      summary: Request relief
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any text of your own. Sent again with the same body, it gets
          the first request back.
      tags:
      - relief
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ReliefContentRequest'
            examples:
              2xAtTheOpening:
                value:
                  classes:
                  - IBM
                  terms:
                  - phases:
                    - opening
                    series: all
                    multiple: '2'
                  through: 2013-03
                  starts: '2013-03-04'
                  explanation: Takeover bid pending
                summary: 2x at the opening
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Relief'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The request is past a limit.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The body is of a type that this route doesn't read.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/relief-list/:
    get:
      operationId: relief_list_on
      description: Relief for all classes is outside the list. No limit is below the
        standing table's.
      summary: The classes on an exchange's relief list, with the terms that hold
      parameters:
      - in: query
        name: at
        schema:
          type: string
        description: 'The moment, in the exchange''s time unless it has an offset.
          A date means 16:00 in New York. Default: known_at, or now.'
      - in: query
        name: classes
        schema:
          type: string
        description: 'Classes or roots, apart by commas. Default: all.'
      - in: query
        name: exchange
        schema:
          type: string
        description: 'An exchange''s code. Default: the desk''s own.'
      - in: query
        name: known_at
        schema:
          type: string
        description: Answer from what was recorded by then. A date means its end.
      tags:
      - relief list
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ReliefList'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/relief-list.csv:
    get:
      operationId: relief_list_csv
      summary: The relief list as CSV
      parameters:
      - in: query
        name: at
        schema:
          type: string
        description: 'The moment, in the exchange''s time unless it has an offset.
          A date means 16:00 in New York. Default: known_at, or now.'
      - in: query
        name: classes
        schema:
          type: string
        description: 'Classes or roots, apart by commas. Default: all.'
      - in: query
        name: exchange
        schema:
          type: string
        description: 'An exchange''s code. Default: the desk''s own.'
      - in: query
        name: known_at
        schema:
          type: string
        description: Answer from what was recorded by then. A date means its end.
      tags:
      - relief list
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            text/csv:
              schema:
                type: string
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/relief-list.xlsx:
    get:
      operationId: relief_list_xlsx
      summary: The relief list as an Excel workbook
      parameters:
      - in: query
        name: at
        schema:
          type: string
        description: 'The moment, in the exchange''s time unless it has an offset.
          A date means 16:00 in New York. Default: known_at, or now.'
      - in: query
        name: classes
        schema:
          type: string
        description: 'Classes or roots, apart by commas. Default: all.'
      - in: query
        name: exchange
        schema:
          type: string
        description: 'An exchange''s code. Default: the desk''s own.'
      - in: query
        name: known_at
        schema:
          type: string
        description: Answer from what was recorded by then. A date means its end.
      tags:
      - relief list
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/octet-stream:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/relief/{id}/:
    get:
      operationId: relief_retrieve
      summary: Read one request or grant
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - relief
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Relief'
              examples:
                AGrant,WithoutAToken:
                  value:
                    classes:
                    - IBM
                    terms:
                    - phases:
                      - opening
                      series: all
                      multiple: '2'
                    through: 2013-03
                    id: 3
                    status: approved
                    standing: in_force
                    version: 1
                    exchanges:
                    - CBOE
                    all_classes: false
                    except_classes: []
                    starts: '2013-03-04T00:00:00-06:00'
                    last_day: '2013-03-15'
                    ends_at: '2013-03-16T00:00:00-05:00'
                    decided_at: '2013-03-04T08:25:10-06:00'
                    circular: null
                    circular_exchange: null
                    amends: null
                    renews: null
                    replaced_by: null
                    part_of: null
                    withdrawals: []
                  summary: A grant, without a token
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: There is no such record.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
    patch:
      operationId: relief_partial_update
      description: Raises its version, and bars the editor from approving it.
      summary: Edit a pending request
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - relief
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedReliefEditRequest'
            examples:
              ALaterEnd:
                value:
                  through: 2013-04
                summary: A later end
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Relief'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: There is no such record.
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The record has changed, or is already decided.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The request is past a limit.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The body is of a type that this route doesn't read.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/relief/{id}/amend/:
    post:
      operationId: relief_amend_create
      description: A new request that replaces the grant at approval. Fields left
        out are the grant's.
      summary: Request an amendment
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any text of your own. Sent again with the same body, it gets
          the first request back.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - relief
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ReliefAmendmentRequest'
            examples:
              AddAClass:
                value:
                  classes:
                  - IBM
                  - AAPL
                  explanation: Both report today
                summary: Add a class
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Relief'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: There is no such record.
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The record has changed, or is already decided.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The request is past a limit.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The body is of a type that this route doesn't read.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/relief/{id}/approve/:
    post:
      operationId: relief_approve_create
      description: 403 for anyone who wrote or edited it. 409 if the version is stale
        or it is decided.
      summary: Approve a request
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - relief
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ReliefApprovalRequest'
            examples:
              TheVersionRead:
                value:
                  version: 1
                summary: The version read
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Relief'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: This user may not do that.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: There is no such record.
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The record has changed, or is already decided.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The request is past a limit.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The body is of a type that this route doesn't read.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/relief/{id}/cancel/:
    post:
      operationId: relief_cancel_create
      summary: Cancel a pending request
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - relief
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ReliefCancellationRequest'
            examples:
              WithAReason:
                value:
                  reason: Entered twice
                summary: With a reason
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Relief'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: This user may not do that.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: There is no such record.
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The record has changed, or is already decided.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The request is past a limit.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The body is of a type that this route doesn't read.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/relief/{id}/preview/:
    get:
      operationId: relief_preview_retrieve
      summary: See what a request would do, or what a grant does
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - relief
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FiledPreview'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: There is no such record.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/relief/{id}/reject/:
    post:
      operationId: relief_reject_create
      summary: Reject a request
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - relief
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ReliefRejectionRequest'
            examples:
              WithItsReason:
                value:
                  reason: Markets are orderly
                summary: With its reason
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Relief'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: This user may not do that.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: There is no such record.
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The record has changed, or is already decided.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The request is past a limit.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The body is of a type that this route doesn't read.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/relief/{id}/withdraw/:
    post:
      operationId: relief_withdraw_create
      description: It ends the classes in the relief's amendments too. The relief
        stays `approved` while any class is covered. 409 if nothing would change.
      summary: Withdraw a grant
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - relief
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ReliefWithdrawalRequest'
            examples:
              AtAStatedTime:
                value:
                  reason: The bid has closed
                  at: 2013-03-06 10:15
                summary: At a stated time
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Relief'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Decision'
          description: It is backdated, and is held back for a second person.
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: This user may not do that.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: There is no such record.
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The record has changed, or is already decided.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The request is past a limit.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The body is of a type that this route doesn't read.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/relief/{id}/withdraw/preview/:
    post:
      operationId: relief_withdraw_preview_create
      summary: See what a withdrawal would do
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - relief
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ReliefWithdrawalRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Effect'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: This user may not do that.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: There is no such record.
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The record has changed, or is already decided.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The request is past a limit.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The body is of a type that this route doesn't read.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/relief/preview/:
    post:
      operationId: relief_preview_content
      summary: Preview relief without filing it
      tags:
      - relief
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PreviewContentRequest'
            examples:
              2xAtTheOpening:
                value:
                  classes:
                  - IBM
                  terms:
                  - phases:
                    - opening
                    series: all
                    multiple: '2'
                  through: 2013-03
                  starts: '2013-03-04'
                  explanation: Takeover bid pending
                summary: 2x at the opening
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The request is past a limit.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The body is of a type that this route doesn't read.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/relief/renew/:
    post:
      operationId: relief_renew_create
      description: A pending request for each grant, in the same order, or none at
        all.
      summary: Request renewals
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Any text of your own. Sent again with the same body, it gets
          the first request back.
      tags:
      - relief
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ReliefRenewalRequest'
            examples:
              TwoGrants:
                value:
                  ids:
                  - 1
                  - 2
                  explanation: Still volatile
                summary: Two grants
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Relief'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: There is no such record.
        '409':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The record has changed, or is already decided.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The request is past a limit.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The body is of a type that this route doesn't read.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/rulebook/:
    get:
      operationId: rulebook
      description: '`widthdesk.connect` reads this. With an `after` that this server
        lacks, it is whole.'
      summary: Every fact of the rules, for the Python library
      parameters:
      - in: query
        name: after
        schema:
          type: integer
          minimum: 0
        description: The revision that you hold, to get only what is new.
      - in: query
        name: version
        schema:
          type: integer
          minimum: 0
        description: 'The latest version that you read. Default: 2. What it can''t
          hold is left out.'
      tags:
      - feeds
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Rulebook'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/sheet/:
    get:
      operationId: sheet
      summary: Every effective table, for a quoting system to load
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The ETag of the sheet that you hold.
      - in: query
        name: at
        schema:
          type: string
        description: The moment, in the exchange's time unless it has an offset. A
          date means 16:00 in New York.
        examples:
          Example:
            value: '2013-02-01'
      - in: query
        name: classes
        schema:
          type: string
        description: 'Classes or roots, apart by commas. `default` then has no tables.
          Default: all.'
      - in: query
        name: exchange
        schema:
          type: string
        description: 'An exchange''s code. Default: the desk''s own (WIDTHDESK_EXCHANGE).'
      - in: query
        name: format
        schema:
          type: string
          enum:
          - csv
          - json
        description: 'Default: json. A generated client needs `sheet.csv` for CSV.'
      - in: query
        name: known_at
        schema:
          type: string
        description: Answer from what was recorded by then. A date means its end.
      tags:
      - feeds
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Sheet'
            text/csv:
              schema:
                type: string
          description: ''
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: The sheet that you hold still holds.
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '422':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: No circular on file covers the moment (`no_circular`).
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/sheet.csv:
    get:
      operationId: sheet_csv
      summary: The sheet as CSV
      parameters:
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The ETag of the sheet that you hold.
      - in: query
        name: at
        schema:
          type: string
        description: The moment, in the exchange's time unless it has an offset. A
          date means 16:00 in New York.
        examples:
          Example:
            value: '2013-02-01'
      - in: query
        name: classes
        schema:
          type: string
        description: 'Classes or roots, apart by commas. `default` then has no tables.
          Default: all.'
      - in: query
        name: exchange
        schema:
          type: string
        description: 'An exchange''s code. Default: the desk''s own (WIDTHDESK_EXCHANGE).'
      - in: query
        name: known_at
        schema:
          type: string
        description: Answer from what was recorded by then. A date means its end.
      tags:
      - feeds
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            text/csv:
              schema:
                type: string
          description: ''
        '304':
          headers:
            ETag:
              schema:
                type: string
          description: The sheet that you hold still holds.
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '422':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: No circular on file covers the moment (`no_circular`).
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/taught-passages/:
    get:
      operationId: taught_passages_list
      summary: List the passages that imports pass over, and then those that were
        taken back
      parameters:
      - name: page
        required: false
        in: query
        description: A page number within the paginated result set.
        schema:
          type: integer
      tags:
      - taught-passages
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedTaughtPassageList'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: This user may not do that.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: There is no such record.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/taught-passages/{id}/take-back/:
    post:
      operationId: taught_passages_take_back_create
      description: Pending drafts that relied on it need a clerk again.
      summary: Stop passing a passage over
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - taught-passages
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TakingBackRequest'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TaughtPassage'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '401':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The token is missing, wrong or revoked.
        '403':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: This user may not do that.
        '404':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: There is no such record.
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The request is past a limit.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The body is of a type that this route doesn't read.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
  /api/v1/width/:
    get:
      operationId: width
      summary: The widest quote allowed
      parameters:
      - in: query
        name: ask
        schema:
          type: string
        description: The quote's ask, to learn whether the quote complies.
      - in: query
        name: at
        schema:
          type: string
        description: 'The moment asked about, in the exchange''s time unless it has
          an offset. A date means 09:30 in New York for the opening and the OEPW,
          and 16:00 there otherwise. Default: known_at, or now.'
        examples:
          Example:
            value: '2013-02-01'
      - in: query
        name: bid
        schema:
          type: string
        description: The quote's bid.
        required: true
        examples:
          Example:
            value: '1.50'
      - in: query
        name: breaker
        schema:
          type: boolean
        description: Whether a short sale breaker is in effect. Overrides the record.
      - in: query
        name: exchange
        schema:
          type: string
        description: 'An exchange''s code. Default: the desk''s own (WIDTHDESK_EXCHANGE).'
      - in: query
        name: expiration
        schema:
          type: string
        description: The series' expiration, which tells whether it is a LEAPS.
      - in: query
        name: known_at
        schema:
          type: string
        description: Answer from what was recorded by then. A date means its end.
      - in: query
        name: leaps
        schema:
          type: boolean
        description: Whether the series is a LEAPS. Overrides the expiration.
      - in: query
        name: phase
        schema:
          type: string
          enum:
          - electronic
          - open_outcry
          - opening
          - reopening
        description: 'Default: electronic.'
      - in: query
        name: steps
        schema:
          type: boolean
        description: 'False leaves the steps out, which is quicker. Default: true.'
      - in: query
        name: strike
        schema:
          type: string
        description: The series' strike.
      - in: query
        name: symbol
        schema:
          type: string
        description: A class, a root or a whole series symbol.
        required: true
        examples:
          Example:
            value: KYAK
      - in: query
        name: type
        schema:
          type: string
          enum:
          - call
          - put
        description: Call or put.
      - in: query
        name: underlying_ask
        schema:
          type: string
        description: The underlying's ask on its primary market; for an index, the
          exchange's calculated one. 0 is no quote.
      - in: query
        name: underlying_bid
        schema:
          type: string
        description: The underlying's bid on its primary market; for an index, the
          exchange's calculated one. 0 is no quote.
      - in: query
        name: underlying_last
        schema:
          type: string
        description: The underlying's last sale.
      tags:
      - lookups
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Width'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '422':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: No circular on file covers the moment (`no_circular`).
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
    post:
      operationId: width_batch
      description: All answers come from one revision, in order. A bad item holds
        its `error`.
      summary: The widest quote allowed, for many questions
      parameters:
      - in: query
        name: exchange
        schema:
          type: string
        description: For the questions that name none.
      - in: query
        name: steps
        schema:
          type: boolean
        description: 'False leaves the steps out, which is quicker. Default: true.'
      tags:
      - lookups
      requestBody:
        content:
          application/json:
            schema:
              type: array
              maxItems: 10000
              items:
                type: object
                properties:
                  symbol:
                    type: string
                    description: A class, a root or a whole series symbol.
                  bid:
                    oneOf:
                    - type: string
                    - type: number
                      minimum: 0
                    description: The quote's bid.
                  ask:
                    oneOf:
                    - type: string
                    - type: number
                      minimum: 0
                    description: The quote's ask, to learn whether the quote complies.
                  phase:
                    type: string
                    enum:
                    - opening
                    - open_outcry
                    - electronic
                    - reopening
                    description: 'Default: electronic.'
                  expiration:
                    type: string
                    description: The series' expiration, which tells whether it is
                      a LEAPS.
                  leaps:
                    type: boolean
                    description: Whether the series is a LEAPS. Overrides the expiration.
                  breaker:
                    type: boolean
                    description: Whether a short sale breaker is in effect. Overrides
                      the record.
                  type:
                    type: string
                    enum:
                    - call
                    - put
                    description: Call or put.
                  strike:
                    oneOf:
                    - type: string
                    - type: number
                      minimum: 0
                    description: The series' strike.
                  underlying_bid:
                    oneOf:
                    - type: string
                    - type: number
                      minimum: 0
                    description: The underlying's bid on its primary market; for an
                      index, the exchange's calculated one. 0 is no quote.
                  underlying_ask:
                    oneOf:
                    - type: string
                    - type: number
                      minimum: 0
                    description: The underlying's ask on its primary market; for an
                      index, the exchange's calculated one. 0 is no quote.
                  underlying_last:
                    oneOf:
                    - type: string
                    - type: number
                      minimum: 0
                    description: The underlying's last sale.
                  at:
                    type: string
                    description: 'The moment asked about, in the exchange''s time
                      unless it has an offset. A date means 09:30 in New York for
                      the opening and the OEPW, and 16:00 there otherwise. Default:
                      known_at, or now.'
                  known_at:
                    type: string
                    description: Answer from what was recorded by then. A date means
                      its end.
                  exchange:
                    type: string
                    description: 'An exchange''s code. Default: the desk''s own (WIDTHDESK_EXCHANGE).'
                  steps:
                    type: boolean
                    description: 'False leaves the steps out, which is quicker. Default:
                      true.'
                  id:
                    oneOf:
                    - type: string
                      maxLength: 100
                    - type: number
                    description: Any short text or number. It is given back with the
                      answer or the error.
                required:
                - symbol
                - bid
            examples:
              OneQuestion:
                value:
                - symbol: KYAK
                  bid: '1.50'
                  ask: '2.50'
                  phase: opening
                  at: '2013-02-01'
                summary: One question
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/WidthBatchItem'
          description: ''
        '400':
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: array
                  items:
                    type: string
              examples:
                Negative:
                  value:
                    bid:
                    - “-1” is negative. Give zero or more.
          description: 'Bad input: the messages, by field.'
        '413':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The request is past a limit.
        '415':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The body is of a type that this route doesn't read.
        '429':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: Too many requests. `Retry-After` says how long to wait.
        '503':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Refusal'
          description: The database can't be reached, the server is busy, or its disk
            is full. Try again.
components:
  schemas:
    ApprovalRequest:
      type: object
      properties:
        version:
          type: integer
          minimum: 1
          description: The version that the approver read.
        acknowledged:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 40
          description: The codes of all its serious warnings. Needed only with `sender_failed`
            or `teaches`.
          maxItems: 20
      required:
      - version
    ApprovalsRequest:
      type: object
      properties:
        decisions:
          type: array
          items:
            $ref: '#/components/schemas/ListedApprovalRequest'
        backdated:
          type: boolean
          description: True acknowledges `backdated` for them all.
      required:
      - decisions
    ApprovedTogether:
      type: object
      properties:
        approved:
          type: array
          items:
            $ref: '#/components/schemas/DecisionKey'
          description: In the order of approval.
        refused:
          type: array
          items:
            $ref: '#/components/schemas/RefusedDecision'
      required:
      - approved
      - refused
    Apr:
      type: object
      properties:
        id:
          oneOf:
          - type: string
            maxLength: 100
          - type: number
          description: In a batch, the question's `id` if it has one.
        option_class:
          type: string
        exchange:
          type: string
        no_limit:
          type: boolean
          description: If true, the answer's figure is 10000000.00.
        bid:
          type: string
          description: The bid as it was read. Like “1.00”.
          pattern: ^\d+\.\d{2,}$
        ask:
          type: string
          nullable: true
          description: The ask as it was read. Like “1.00”.
          pattern: ^\d+\.\d{2,}$
        at:
          type: string
          format: date-time
        known_at:
          type: string
          format: date-time
          nullable: true
        circular:
          type: string
          description: The circular that governs the class at `at`.
        circular_issued:
          type: string
          format: date
        revision:
          type: integer
          description: Rises with every change to the rules.
        steps:
          type: array
          items:
            $ref: '#/components/schemas/Step'
          description: Left out only with `steps=false`.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
        apr:
          type: string
          description: The widest NBBO at which a market order is within range. Like
            “5.00”.
          pattern: ^\d+\.\d{2,}$
        within:
          type: boolean
          nullable: true
        routes_to:
          nullable: true
          description: |-
            Null if within range, or if the route isn't known.

            * `par` - par
            * `booth` - booth
          oneOf:
          - $ref: '#/components/schemas/RoutesToEnum'
          - $ref: '#/components/schemas/NullEnum'
      required:
      - apr
      - ask
      - at
      - bid
      - circular
      - circular_issued
      - exchange
      - known_at
      - no_limit
      - option_class
      - revision
      - routes_to
      - warnings
      - within
    AprBatchItem:
      oneOf:
      - $ref: '#/components/schemas/Apr'
      - $ref: '#/components/schemas/FailedItem'
    Arrival:
      type: object
      properties:
        id:
          type: integer
        file:
          type: string
        attachment:
          type: string
          description: Its name, if the notice was attached to a mail.
        subject:
          type: string
        outcome:
          type: string
          description: 'On arrival: `ready`, `needs_clerk`, `duplicate` or `unrelated`.'
        reason:
          type: string
        number:
          type: string
          nullable: true
          readOnly: true
          description: Of the draft that it made, or of what it repeats.
        exchange:
          type: string
          nullable: true
          description: Whose draft that is.
        exchanges:
          type: array
          items:
            type: string
          description: All that it was read to be for.
        draft_status:
          type: string
          nullable: true
        draft_url:
          type: string
          nullable: true
        sender:
          type: string
        authenticity:
          type: string
          description: What the mail server said of the sender.
        sent_at:
          type: string
          format: date-time
          nullable: true
        received_at:
          type: string
          format: date-time
        via:
          type: string
          description: '`mailbox`, `command`, `api` or `page`.'
        uploaded_by:
          type: string
          nullable: true
        overruled_by:
          type: string
          nullable: true
        url:
          type: string
          description: The path of its page.
      required:
      - attachment
      - authenticity
      - draft_status
      - draft_url
      - exchange
      - exchanges
      - file
      - id
      - number
      - outcome
      - overruled_by
      - reason
      - received_at
      - sender
      - sent_at
      - subject
      - uploaded_by
      - url
      - via
    ArrivalUploadRequest:
      type: object
      properties:
        file:
          type: string
          format: binary
          description: A mail (.eml), text, HTML, a PDF or a spreadsheet.
      required:
      - file
    BadLogRow:
      type: object
      properties:
        line:
          type: integer
        file:
          type: string
        verdict:
          type: string
        reason:
          type: string
      required:
      - file
      - line
      - reason
      - verdict
    BadRow:
      type: object
      properties:
        line:
          type: integer
        verdict:
          type: string
        reason:
          type: string
      required:
      - line
      - reason
      - verdict
    Breach:
      type: object
      properties:
        exchange:
          type: string
        member:
          type: string
        option_class:
          type: string
        series:
          type: string
        start:
          type: string
        end:
          type: string
        seconds:
          type: string
        worst_at:
          type: string
        bid:
          type: string
        ask:
          type: string
        worst_width:
          type: string
        max_width:
          type: string
        basis:
          type: string
        lookup:
          type: object
          additionalProperties:
            type: string
          description: The parameters of `width/` that explain it.
      required:
      - ask
      - basis
      - bid
      - end
      - exchange
      - lookup
      - max_width
      - member
      - option_class
      - seconds
      - series
      - start
      - worst_at
      - worst_width
    Breaker:
      type: object
      properties:
        id:
          type: integer
        symbol:
          type: string
          description: The class.
        status:
          allOf:
          - $ref: '#/components/schemas/BreakerStatusEnum'
          description: By the clock.
        triggered_at:
          type: string
          format: date-time
        ends_at:
          type: string
          format: date-time
          description: The end of the next trading day, or the rescission.
        rescinded_at:
          type: string
          format: date-time
          nullable: true
        recorded_at:
          type: string
          format: date-time
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/DecisionWarning'
          description: '`unknown_class`; `outside_hours`, for a trigger while the
            market is shut.'
      required:
      - ends_at
      - id
      - recorded_at
      - rescinded_at
      - status
      - symbol
      - triggered_at
      - warnings
    BreakerStatusEnum:
      type: string
      enum:
      - upcoming
      - in_force
      - ended
      - rescinded
    CancellationRequest:
      type: object
      properties:
        reason:
          type: string
          nullable: true
          maxLength: 5000
    CheckSummary:
      type: object
      properties:
        quotes:
          type: integer
        on_the_limit:
          type: integer
        passed_by_underlying:
          type: integer
        skipped_count:
          type: integer
        revision:
          type: integer
        verdicts:
          $ref: '#/components/schemas/Verdicts'
        no_limit:
          type: integer
          description: The quotes that are `ok` with no limit.
        too_wide_in_doubt:
          type: integer
          description: The quotes that are `too_wide` where relief is known not to
            be on file.
        exchange:
          type: string
          description: Of rows that name none.
        time_zone:
          type: string
          description: In which those rows' times with no zone were read.
        exchanges:
          type: array
          items:
            $ref: '#/components/schemas/ExchangeCounts'
        classes:
          type: array
          items:
            $ref: '#/components/schemas/ClassCounts'
        worst:
          type: array
          items:
            $ref: '#/components/schemas/Offender'
        shares:
          type: array
          items:
            $ref: '#/components/schemas/ShareOfLimit'
        relief:
          type: array
          items:
            $ref: '#/components/schemas/ReliefNeed'
        bad_rows:
          type: array
          items:
            $ref: '#/components/schemas/BadRow'
        skipped:
          type: array
          items:
            $ref: '#/components/schemas/SkippedRow'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/CheckWarning'
        header:
          type: array
          items:
            type: string
        columns:
          type: array
          items:
            $ref: '#/components/schemas/TakenColumn'
        notes:
          type: array
          items:
            type: string
        caveat:
          type: string
        known_at:
          type: string
          format: date-time
          nullable: true
        checked_at:
          type: string
          format: date-time
      required:
      - bad_rows
      - caveat
      - checked_at
      - classes
      - columns
      - header
      - known_at
      - notes
      - on_the_limit
      - passed_by_underlying
      - quotes
      - relief
      - revision
      - shares
      - skipped
      - skipped_count
      - verdicts
      - warnings
      - worst
    CheckWarning:
      type: object
      properties:
        code:
          type: string
        message:
          type: string
      required:
      - code
      - message
    Circular:
      type: object
      properties:
        format:
          type: integer
          maximum: 3
          minimum: 1
        exchange:
          type: string
          description: 'An exchange''s code. Default: the URL''s; else CBOE in format
            1, or the desk''s own.'
        number:
          type: string
        chain:
          type: string
          pattern: ^(widths|bands|notices)$
          description: 'One of: widths, bands, notices.'
        subject:
          type: string
        issuer:
          type: string
        issued:
          type: string
          description: A date.
        effective:
          type: string
          description: A date. If left out, the issue date; a full list then follows
            the running one.
        through:
          type: string
          description: Its last day.
        days:
          type: array
          items:
            type: string
          description: It holds only on these dates, over the standing circular.
        source:
          type: string
          description: The address of the original.
        underlying_exception:
          type: boolean
          description: False if series in the money have no exception.
        replaces:
          type: string
          description: A number, which need not be on file.
        relief_requests_to:
          type: string
        relief_rule:
          type: string
        relief_assumption:
          type: string
        unlisted_relief_through:
          type: string
        leaps:
          type: object
          properties:
            months:
              oneOf:
              - type: integer
              - type: string
            index_months:
              oneOf:
              - type: integer
              - type: string
        tables:
          allOf:
          - $ref: '#/components/schemas/CircularTables'
          description: A notice has none.
        relief:
          $ref: '#/components/schemas/CircularRelief'
        notes:
          type: array
          items:
            type: string
        list:
          type: string
          pattern: ^(change|replace|roll_over)$
          description: What a notice does to the list. Without it, it adds.
        exchanges:
          type: array
          items:
            type: string
          description: 'The exchanges whose lists it changes. Default: its own.'
        removed:
          type: array
          items:
            type: string
          description: The classes that leave the list.
        keeps_wider:
          type: boolean
          description: True if wider relief that it replaces runs to its own end.
        retracted:
          type: boolean
          description: True if the notice was published in error, and does nothing.
        status:
          type: string
          pattern: ^(published|draft|rejected|cancelled)$
          description: 'One of: published, draft, rejected, cancelled.'
        version:
          type: integer
        list_changes:
          allOf:
          - $ref: '#/components/schemas/ListChanges'
          description: What a list notice adds, raises, lowers and removes. A list
            of circulars leaves it out.
        recorded_at:
          type: string
          format: date-time
          description: When it was published. The rest is for drafts only.
        corrects:
          type: integer
          nullable: true
          description: The published version that it corrects.
        url:
          type: string
          description: The path of its review page.
        unread:
          type: array
          items:
            type: object
            properties:
              text:
                type: string
              reason:
                type: string
              line:
                type: integer
              resolution:
                type: string
              teachable:
                type: boolean
              changes_nothing:
                type: boolean
        mistakes:
          type: object
          additionalProperties:
            type: array
            items:
              type: string
        warnings:
          type: array
          items:
            type: string
        compared_with:
          type: string
          nullable: true
        changes:
          type: array
          items:
            type: string
      required:
      - chain
      - number
      - status
      - version
    CircularApprovalRequest:
      type: object
      properties:
        version:
          type: integer
          minimum: 1
          description: The version that the approver read.
        acknowledged:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 40
          description: The codes of all its serious warnings. Needed only with `sender_failed`
            or `teaches`.
          maxItems: 20
      required:
      - version
    CircularCancellationRequest:
      type: object
      properties:
        reason:
          type: string
          nullable: true
          maxLength: 5000
    CircularRejectionRequest:
      type: object
      properties:
        reason:
          type: string
          minLength: 1
          maxLength: 5000
        version:
          type: integer
          minimum: 1
      required:
      - reason
    CircularRelief:
      type: array
      items:
        type: object
        properties:
          classes:
            type: array
            items:
              type: object
              properties:
                symbol:
                  type: string
                name:
                  type: string
                dpm:
                  type: string
          all_classes:
            type: boolean
          except_classes:
            type: array
            items:
              type: string
          exchanges:
            type: array
            items:
              type: string
          starts:
            type: string
          through:
            type: string
          terms:
            type: array
            items:
              type: object
              properties:
                phases:
                  type: array
                  items:
                    type: string
                    pattern: ^(opening|open_outcry|electronic|reopening)$
                    description: 'One of: opening, open_outcry, electronic, reopening.'
                series:
                  type: string
                  pattern: ^(near|leaps|all)$
                  description: 'One of: near, leaps, all.'
                tiers:
                  type: array
                  items:
                    type: object
                    properties:
                      from:
                        type: string
                      above:
                        type: string
                      through:
                        type: string
                      below:
                        type: string
                      width:
                        type: string
                width:
                  type: string
                multiple:
                  type: string
                no_limit:
                  type: boolean
                stacks:
                  type: boolean
                table:
                  type: string
                  pattern: ^(width|apr|oepw)$
                  description: 'One of: width, apr, oepw.'
          unstated:
            type: boolean
          previous:
            type: string
          grant:
            type: integer
    CircularResolutionRequest:
      type: object
      properties:
        version:
          type: integer
          minimum: 1
        passage:
          type: integer
          minimum: 0
          description: Its place in `unread`, from 0.
        resolution:
          type: string
          minLength: 1
          maxLength: 500
        changes_nothing:
          type: boolean
          description: True to teach that, for a `teachable` one, once it is published.
      required:
      - passage
      - resolution
      - version
    CircularTables:
      type: object
      description: 'By kind: width, apr, oepw.'
      additionalProperties:
        type: object
        properties:
          phases:
            type: object
            description: 'By row. Default: A and B.'
            additionalProperties:
              type: array
              items:
                type: string
                pattern: ^(opening|open_outcry|electronic|reopening)$
                description: 'One of: opening, open_outcry, electronic, reopening.'
          columns:
            type: array
            items:
              type: object
              properties:
                number:
                  type: integer
                default:
                  type: boolean
                leaps:
                  type: boolean
                breaker:
                  type: boolean
                classes:
                  type: array
                  items:
                    oneOf:
                    - type: string
                    - type: object
                      properties:
                        symbol:
                          type: string
                        starts:
                          type: string
                        through:
                          type: string
                groups:
                  type: array
                  items:
                    type: string
                starts:
                  type: string
                rows:
                  type: object
                  description: 'By row: those of the table''s `phases` for widths,
                    all for APR and OEPW.'
                  additionalProperties:
                    type: object
                    properties:
                      tiers:
                        type: array
                        items:
                          type: object
                          properties:
                            from:
                              type: string
                            above:
                              type: string
                            through:
                              type: string
                            below:
                              type: string
                            width:
                              type: string
                      width:
                        type: string
                      multiple:
                        type: string
                      no_limit:
                        type: boolean
                      percent:
                        type: string
                      min:
                        type: string
                      max:
                        type: string
                      of:
                        type: integer
          caveats:
            type: array
            items:
              type: string
    ClassCounts:
      type: object
      properties:
        option_class:
          type: string
        listed:
          type: boolean
        quotes:
          type: integer
        verdicts:
          $ref: '#/components/schemas/Verdicts'
      required:
      - listed
      - option_class
      - quotes
      - verdicts
    ClassQuotingTime:
      type: object
      properties:
        exchange:
          type: string
        day:
          type: string
          format: date
        member:
          type: string
          description: Empty without `by`.
        option_class:
          type: string
        series:
          type: integer
        open_seconds:
          type: string
        within_seconds:
          type: string
        too_wide_seconds:
          type: string
        unquoted_seconds:
          type: string
        uncovered_seconds:
          type: string
          description: Quoted while no limit was on file.
        share:
          type: string
          nullable: true
          description: Within over open, rounded down. Null if any time is uncovered.
      required:
      - day
      - exchange
      - member
      - open_seconds
      - option_class
      - series
      - share
      - too_wide_seconds
      - uncovered_seconds
      - unquoted_seconds
      - within_seconds
    Closure:
      type: object
      properties:
        day:
          type: string
          format: date
        reason:
          type: string
      required:
      - day
      - reason
    CodeEnum:
      enum:
      - bad_input
      - no_circular
      type: string
      description: |-
        * `bad_input` - bad_input
        * `no_circular` - no_circular
    Decision:
      type: object
      properties:
        kind:
          type: string
          description: '`relief`, `circular`, `class`, `breaker`, `closure` or `withdrawal`.
            More may be added.'
        id:
          type: integer
        status:
          type: string
          description: Until it is decided `pending`, or `to_countersign` if it is
            in effect already.
        summary:
          type: string
        headline:
          type: string
          description: Whose limits it changes, by how much and from when, in a sentence.
            Empty once it is decided.
        exchanges:
          type: array
          items:
            type: string
          description: Empty if it is about what all exchanges share.
        explanation:
          type: string
          default: ''
        version:
          type: integer
        starts:
          type: string
          format: date-time
          nullable: true
          description: 'When it is to take effect. Null: at approval.'
        created_at:
          type: string
          format: date-time
        created_by:
          type: string
          nullable: true
        reason:
          type: string
          description: Of a rejection or a cancellation.
        obstacle:
          type: string
          nullable: true
          description: Why it can't be approved as it stands.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/DecisionWarning'
        url:
          type: string
          description: The path of its review page.
        approve_url:
          type: string
          description: A path that takes a POST with `version`.
        reject_url:
          type: string
          description: Rejecting a change that is in effect undoes it.
        cancel_url:
          type: string
      required:
      - approve_url
      - cancel_url
      - created_at
      - created_by
      - exchanges
      - headline
      - id
      - kind
      - obstacle
      - reason
      - reject_url
      - starts
      - status
      - summary
      - url
      - version
      - warnings
    DecisionKey:
      type: object
      properties:
        kind:
          type: string
        id:
          type: integer
      required:
      - id
      - kind
    DecisionWarning:
      type: object
      properties:
        code:
          type: string
        message:
          type: string
        serious:
          type: boolean
          description: True of those that the desk has an approver tick, such as `backdated`.
            They come first.
      required:
      - code
      - message
      - serious
    Effect:
      type: object
      properties:
        headline:
          type: string
          description: Whose limits it changes, by how much and from when, in a sentence.
        backdated:
          type: boolean
          description: Whether it needs a second person.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/DecisionWarning'
      required:
      - backdated
      - headline
      - warnings
    Event:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        kind:
          type: string
          readOnly: true
          description: More may be added.
          x-extensible-enum:
          - relief.approved
          - relief.withdrawn
          - relief.expired
          - circular.published
          - exchange.added
          - breaker.triggered
          - breaker.rescinded
          - class.changed
          - root.changed
          - closure.added
          - closure.removed
          - reference.changed
          - database.restored
        subject:
          type: string
          readOnly: true
        exchange:
          type: string
          nullable: true
          description: Null if it is about what all exchanges share.
        recorded_at:
          type: string
          format: date-time
          readOnly: true
        revision:
          type: integer
          readOnly: true
        data:
          readOnly: true
      required:
      - data
      - exchange
      - id
      - kind
      - recorded_at
      - revision
      - subject
      discriminator:
        propertyName: kind
        mapping:
          relief.approved: '#/components/schemas/ReliefApprovedEvent'
          relief.withdrawn: '#/components/schemas/ReliefWithdrawnEvent'
          relief.expired: '#/components/schemas/ReliefExpiredEvent'
          circular.published: '#/components/schemas/CircularPublishedEvent'
          exchange.added: '#/components/schemas/ExchangeAddedEvent'
          breaker.triggered: '#/components/schemas/BreakerTriggeredEvent'
          breaker.rescinded: '#/components/schemas/BreakerRescindedEvent'
          class.changed: '#/components/schemas/ClassChangedEvent'
          root.changed: '#/components/schemas/RootChangedEvent'
          closure.added: '#/components/schemas/ClosureAddedEvent'
          closure.removed: '#/components/schemas/ClosureRemovedEvent'
          reference.changed: '#/components/schemas/ReferenceChangedEvent'
          database.restored: '#/components/schemas/DatabaseRestoredEvent'
    EventPage:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Event'
        next:
          type: string
          nullable: true
          description: The next page's URL, if there is more now.
        last_id:
          type: integer
          description: What to send as `after` next time.
      required:
      - last_id
      - next
      - results
    Exchange:
      type: object
      properties:
        code:
          type: string
          description: Up to 16 letters, digits, hyphens and underscores.
          maxLength: 16
        name:
          type: string
          maxLength: 200
        time_zone:
          type: string
          description: Like America/New_York, or ET or CT.
          maxLength: 64
      required:
      - code
      - name
      - time_zone
    ExchangeCounts:
      type: object
      properties:
        exchange:
          type: string
        time_zone:
          type: string
        quotes:
          type: integer
        verdicts:
          $ref: '#/components/schemas/Verdicts'
      required:
      - exchange
      - quotes
      - time_zone
      - verdicts
    ExchangeRequest:
      type: object
      properties:
        code:
          type: string
          minLength: 1
          description: Up to 16 letters, digits, hyphens and underscores.
          maxLength: 16
        name:
          type: string
          minLength: 1
          maxLength: 200
        time_zone:
          type: string
          minLength: 1
          description: Like America/New_York, or ET or CT.
          maxLength: 64
      required:
      - code
      - name
      - time_zone
    FailedItem:
      type: object
      properties:
        id:
          oneOf:
          - type: string
            maxLength: 100
          - type: number
          description: In a batch, the question's `id` if it has one.
        error:
          $ref: '#/components/schemas/ItemError'
      required:
      - error
    FiledPreview:
      type: object
      properties:
        at:
          type: string
          format: date-time
          description: Now if the period covers now, else its start.
        headline:
          type: string
          description: Whose limits it changes, by how much and from when, in a sentence.
            Empty once it is decided.
        groups:
          type: array
          items:
            $ref: '#/components/schemas/PreviewGroup'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/PreviewWarning'
        version:
          type: integer
          description: The version that is shown.
      required:
      - at
      - groups
      - headline
      - version
      - warnings
    Health:
      type: object
      properties:
        release:
          type: string
        revision:
          type: integer
          description: Of the rules.
        beat_last_ran:
          type: string
          format: date-time
          nullable: true
          description: When its schedule last reached a worker.
        beat_is_late:
          type: boolean
          description: Not for three minutes. Notices wait; widths are still right.
        mailbox_last_read:
          type: string
          format: date-time
          nullable: true
          description: Null if never, or if none is set up.
        mailbox_is_late:
          type: boolean
          description: It is unreachable, or was not read for five minutes.
      required:
      - beat_is_late
      - beat_last_ran
      - mailbox_is_late
      - mailbox_last_read
      - release
      - revision
    History:
      type: object
      properties:
        option_class:
          type: string
        exchange:
          type: string
        known_at:
          type: string
          format: date-time
          nullable: true
        revision:
          type: integer
        results:
          type: array
          items:
            $ref: '#/components/schemas/HistoryEntry'
      required:
      - exchange
      - known_at
      - option_class
      - results
      - revision
    HistoryEntry:
      type: object
      properties:
        kind:
          type: string
          description: One of `circular`, `listing`, `relief`, `withdrawal`, `breaker`,
            `rescission`. More may be added.
        applies_at:
          type: string
          format: date-time
          nullable: true
          description: Null if it holds for all dates.
        ends_at:
          type: string
          format: date-time
          nullable: true
          description: The end that relief or a breaker was given. It may be cut short
            later.
        recorded_at:
          type: string
          format: date-time
          nullable: true
          description: Lookups count it from this `known_at` on. Null if it was always
            known.
        cause:
          type: string
          nullable: true
          description: One of `correction`, `retraction`, `undoing`, if it sets the
            record right.
        description:
          type: string
        terms:
          type: array
          items:
            type: object
            description: Has one of `multiple`, `width`, `tiers` and `no_limit`. A
              band's has no `phases`.
            properties:
              phases:
                type: array
                items:
                  type: string
                  enum:
                  - opening
                  - open_outcry
                  - electronic
                  - reopening
                minItems: 1
              series:
                type: string
                enum:
                - near
                - leaps
                - all
              multiple:
                type: string
                format: decimal
              width:
                type: string
                format: decimal
              tiers:
                type: array
                items:
                  type: object
                  description: '`from` and `through` include their edge; `above` and
                    `below` don''t.'
                  properties:
                    from:
                      type: string
                      format: decimal
                    above:
                      type: string
                      format: decimal
                    through:
                      type: string
                      format: decimal
                    below:
                      type: string
                      format: decimal
                    width:
                      type: string
                      format: decimal
                  required:
                  - width
                maxItems: 50
              no_limit:
                type: boolean
              stacks:
                type: boolean
                description: The multiple also multiplies other relief.
              table:
                type: string
                enum:
                - width
                - apr
                - oepw
                default: width
          minItems: 1
          maxItems: 10
          nullable: true
        notice:
          type: string
          nullable: true
          description: The number of the circular or notice behind it.
        grant:
          type: integer
          nullable: true
          description: The grant that begins or is withdrawn.
      required:
      - applies_at
      - cause
      - description
      - ends_at
      - grant
      - kind
      - notice
      - recorded_at
      - terms
    ItemError:
      type: object
      properties:
        code:
          $ref: '#/components/schemas/CodeEnum'
        detail:
          type: string
        fields:
          type: object
          additionalProperties:
            type: array
            items:
              type: string
      required:
      - code
      - detail
      - fields
    ListChanges:
      type: array
      items:
        type: object
        properties:
          exchanges:
            type: array
            items:
              type: string
          before:
            type: string
          after:
            type: string
          summary:
            type: string
          added:
            type: array
            items:
              type: object
              properties:
                classes:
                  type: array
                  items:
                    type: string
                before:
                  type: string
                after:
                  type: string
          raised:
            type: array
            items:
              type: object
              properties:
                classes:
                  type: array
                  items:
                    type: string
                before:
                  type: string
                after:
                  type: string
          lowered:
            type: array
            items:
              type: object
              properties:
                classes:
                  type: array
                  items:
                    type: string
                before:
                  type: string
                after:
                  type: string
          changed:
            type: array
            items:
              type: object
              properties:
                classes:
                  type: array
                  items:
                    type: string
                before:
                  type: string
                after:
                  type: string
          removed:
            type: array
            items:
              type: object
              properties:
                classes:
                  type: array
                  items:
                    type: string
                before:
                  type: string
                after:
                  type: string
          overruled:
            type: array
            items:
              type: string
          unchanged:
            type: integer
    ListRow:
      type: object
      properties:
        symbol:
          type: string
        name:
          type: string
          description: Empty if the directory lacks it.
        width:
          type: string
          nullable: true
          description: Null unless one flat figure holds for every phase and series.
            Like “1.00”.
          pattern: ^\d+\.\d{2,}$
        terms:
          type: array
          items:
            type: object
            description: Has one of `multiple`, `width`, `tiers` and `no_limit`. A
              band's has no `phases`.
            properties:
              phases:
                type: array
                items:
                  type: string
                  enum:
                  - opening
                  - open_outcry
                  - electronic
                  - reopening
                minItems: 1
              series:
                type: string
                enum:
                - near
                - leaps
                - all
              multiple:
                type: string
                format: decimal
              width:
                type: string
                format: decimal
              tiers:
                type: array
                items:
                  type: object
                  description: '`from` and `through` include their edge; `above` and
                    `below` don''t.'
                  properties:
                    from:
                      type: string
                      format: decimal
                    above:
                      type: string
                      format: decimal
                    through:
                      type: string
                      format: decimal
                    below:
                      type: string
                      format: decimal
                    width:
                      type: string
                      format: decimal
                  required:
                  - width
                maxItems: 50
              no_limit:
                type: boolean
              stacks:
                type: boolean
                description: The multiple also multiplies other relief.
              table:
                type: string
                enum:
                - width
                - apr
                - oepw
                default: width
          minItems: 1
          maxItems: 10
          description: Where two cover the same phase and series, the wider counts.
        starts:
          type: string
          format: date
        through:
          type: string
          format: date
          nullable: true
          description: The last day, after any withdrawal. Null is no end.
        notice:
          type: string
          nullable: true
          description: The number of the notice or circular that has it.
        notice_exchange:
          type: string
          nullable: true
          description: Whose notice that is.
        starts_at:
          type: string
          format: date-time
        ends_at:
          type: string
          format: date-time
          nullable: true
          description: The first moment without these terms.
      required:
      - ends_at
      - name
      - notice
      - notice_exchange
      - starts
      - starts_at
      - symbol
      - terms
      - through
      - width
    ListedApprovalRequest:
      type: object
      properties:
        version:
          type: integer
          minimum: 1
          description: The version that the approver read.
        acknowledged:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 40
          description: The codes of its serious warnings.
          maxItems: 20
        kind:
          type: string
          minLength: 1
          maxLength: 40
        id:
          type: integer
          minimum: 1
      required:
      - id
      - kind
      - version
    MemberQuotingTime:
      type: object
      properties:
        below_required:
          type: boolean
          nullable: true
          description: Null without `required`, or if it can't be told.
        exchange:
          type: string
        day:
          type: string
          format: date
        member:
          type: string
          description: Empty without `by`.
        class_count:
          type: integer
        series:
          type: integer
        open_seconds:
          type: string
        within_seconds:
          type: string
        too_wide_seconds:
          type: string
        unquoted_seconds:
          type: string
        uncovered_seconds:
          type: string
          description: Quoted while no limit was on file.
        share:
          type: string
          nullable: true
          description: Within over open, rounded down. Null if any time is uncovered.
      required:
      - below_required
      - class_count
      - day
      - exchange
      - member
      - open_seconds
      - series
      - share
      - too_wide_seconds
      - uncovered_seconds
      - unquoted_seconds
      - within_seconds
    NeedAttachmentRequest:
      type: object
      properties:
        grant:
          type: integer
          maximum: 2147483648
          minimum: 1
          format: int64
      required:
      - grant
    NewCircularRequest:
      type: object
      properties:
        format:
          type: integer
          maximum: 3
          minimum: 1
        exchange:
          type: string
          description: 'An exchange''s code. Default: the URL''s; else CBOE in format
            1, or the desk''s own.'
        number:
          type: string
        chain:
          type: string
          pattern: ^(widths|bands|notices)$
          description: 'One of: widths, bands, notices.'
        subject:
          type: string
        issuer:
          type: string
        issued:
          type: string
          description: A date.
        effective:
          type: string
          description: A date. If left out, the issue date; a full list then follows
            the running one.
        through:
          type: string
          description: Its last day.
        days:
          type: array
          items:
            type: string
          description: It holds only on these dates, over the standing circular.
        source:
          type: string
          description: The address of the original.
        underlying_exception:
          type: boolean
          description: False if series in the money have no exception.
        replaces:
          type: string
          description: A number, which need not be on file.
        relief_requests_to:
          type: string
        relief_rule:
          type: string
        relief_assumption:
          type: string
        unlisted_relief_through:
          type: string
        leaps:
          type: object
          properties:
            months:
              oneOf:
              - type: integer
              - type: string
            index_months:
              oneOf:
              - type: integer
              - type: string
        tables:
          allOf:
          - $ref: '#/components/schemas/CircularTables'
          description: A notice has none.
        relief:
          $ref: '#/components/schemas/CircularRelief'
        notes:
          type: array
          items:
            type: string
        list:
          type: string
          pattern: ^(change|replace|roll_over)$
          description: What a notice does to the list. Without it, it adds.
        exchanges:
          type: array
          items:
            type: string
          description: 'The exchanges whose lists it changes. Default: its own.'
        removed:
          type: array
          items:
            type: string
          description: The classes that leave the list.
        keeps_wider:
          type: boolean
          description: True if wider relief that it replaces runs to its own end.
        retracted:
          type: boolean
          description: True if the notice was published in error, and does nothing.
        correction:
          type: boolean
          description: True to correct the published circular of this number.
        corrects:
          type: integer
          minimum: 1
          description: 'The version that it was written from: 409 if stale.'
      required:
      - chain
      - number
    NewNoticeRequest:
      type: object
      properties:
        grants:
          type: array
          items:
            type: integer
            minimum: 1
          description: The ids of approved relief.
          maxItems: 1000
          minItems: 1
        number:
          type: string
          nullable: true
          description: 'Default: the next, like 2026-001.'
          maxLength: 40
        subject:
          type: string
          nullable: true
          maxLength: 200
        exchange:
          type: string
          nullable: true
          description: 'Default: the URL''s, or else the desk''s own.'
      required:
      - grants
    NewQuoteCheck:
      type: object
      properties:
        id:
          type: string
          format: uuid
        name:
          type: string
        url:
          type: string
        state:
          $ref: '#/components/schemas/StateEnum'
        percent:
          type: integer
        created_at:
          type: string
          format: date-time
        removed_at:
          type: string
          format: date-time
        error:
          type: string
          nullable: true
          description: Why the file can't be used.
        summary:
          allOf:
          - $ref: '#/components/schemas/UploadSummary'
          nullable: true
        result_url:
          type: string
          nullable: true
        key:
          type: string
          nullable: true
          description: 'Without a token: send it as `X-Check-Key` from now on.'
      required:
      - created_at
      - error
      - id
      - key
      - name
      - percent
      - removed_at
      - result_url
      - state
      - summary
      - url
    NullEnum:
      enum:
      - null
    Oepw:
      type: object
      properties:
        id:
          oneOf:
          - type: string
            maxLength: 100
          - type: number
          description: In a batch, the question's `id` if it has one.
        option_class:
          type: string
        exchange:
          type: string
        no_limit:
          type: boolean
          description: If true, the answer's figure is 10000000.00.
        bid:
          type: string
          description: The bid as it was read. Like “1.00”.
          pattern: ^\d+\.\d{2,}$
        ask:
          type: string
          nullable: true
          description: The ask as it was read. Like “1.00”.
          pattern: ^\d+\.\d{2,}$
        at:
          type: string
          format: date-time
        known_at:
          type: string
          format: date-time
          nullable: true
        circular:
          type: string
          description: The circular that governs the class at `at`.
        circular_issued:
          type: string
          format: date
        revision:
          type: integer
          description: Rises with every change to the rules.
        steps:
          type: array
          items:
            $ref: '#/components/schemas/Step'
          description: Left out only with `steps=false`.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
        oepw:
          type: string
          description: The band's width. Like “0.80”.
          pattern: ^\d+\.\d{2,}$
        low:
          type: string
          description: The lowest opening price. Like “2.80”.
          pattern: ^\d+\.\d{2,}$
        high:
          type: string
          description: The highest opening price. Like “3.60”.
          pattern: ^\d+\.\d{2,}$
        opens:
          type: boolean
          nullable: true
      required:
      - ask
      - at
      - bid
      - circular
      - circular_issued
      - exchange
      - high
      - known_at
      - low
      - no_limit
      - oepw
      - opens
      - option_class
      - revision
      - warnings
    OepwBatchItem:
      oneOf:
      - $ref: '#/components/schemas/Oepw'
      - $ref: '#/components/schemas/FailedItem'
    Offender:
      type: object
      properties:
        line:
          type: integer
        percent_of_limit:
          type: integer
        symbol:
          type: string
        option_class:
          type: string
        at:
          type: string
        phase:
          type: string
        bid:
          type: string
        ask:
          type: string
        width:
          type: string
        max_width:
          type: string
        basis:
          type: string
        exchange:
          type: string
        lookup:
          type: object
          additionalProperties:
            type: string
          description: The parameters of `width/` that explain it.
      required:
      - ask
      - at
      - basis
      - bid
      - line
      - lookup
      - max_width
      - option_class
      - percent_of_limit
      - phase
      - symbol
      - width
    OptionClass:
      type: object
      properties:
        symbol:
          type: string
        name:
          type: string
        kind:
          type: string
          description: '`stock`, `etf` or `index`.'
        group:
          type: string
          description: As a circular's column names it. Empty if it has none.
        dpm:
          type: string
        roots:
          type: array
          items:
            type: string
          description: Besides its symbol, with or without a digit.
      required:
      - dpm
      - group
      - kind
      - name
      - roots
      - symbol
    PaginatedArrivalList:
      type: object
      required:
      - count
      - results
      properties:
        count:
          type: integer
          example: 123
        next:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?page=4
        previous:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?page=2
        results:
          type: array
          items:
            $ref: '#/components/schemas/Arrival'
    PaginatedBreakerList:
      type: object
      required:
      - count
      - results
      properties:
        count:
          type: integer
          example: 123
        next:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?page=4
        previous:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?page=2
        results:
          type: array
          items:
            $ref: '#/components/schemas/Breaker'
    PaginatedCircularList:
      type: object
      required:
      - count
      - results
      properties:
        count:
          type: integer
          example: 123
        next:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?page=4
        previous:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?page=2
        results:
          type: array
          items:
            $ref: '#/components/schemas/Circular'
    PaginatedClosureList:
      type: object
      required:
      - count
      - results
      properties:
        count:
          type: integer
          example: 123
        next:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?page=4
        previous:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?page=2
        results:
          type: array
          items:
            $ref: '#/components/schemas/Closure'
    PaginatedDecisionList:
      type: object
      required:
      - count
      - results
      properties:
        count:
          type: integer
          example: 123
        next:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?page=4
        previous:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?page=2
        results:
          type: array
          items:
            $ref: '#/components/schemas/Decision'
    PaginatedExchangeList:
      type: object
      required:
      - count
      - results
      properties:
        count:
          type: integer
          example: 123
        next:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?page=4
        previous:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?page=2
        results:
          type: array
          items:
            $ref: '#/components/schemas/Exchange'
    PaginatedOptionClassList:
      type: object
      required:
      - count
      - results
      properties:
        count:
          type: integer
          example: 123
        next:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?page=4
        previous:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?page=2
        results:
          type: array
          items:
            $ref: '#/components/schemas/OptionClass'
    PaginatedReliefList:
      type: object
      required:
      - count
      - results
      properties:
        count:
          type: integer
          example: 123
        next:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?page=4
        previous:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?page=2
        results:
          type: array
          items:
            $ref: '#/components/schemas/Relief'
    PaginatedTaughtPassageList:
      type: object
      required:
      - count
      - results
      properties:
        count:
          type: integer
          example: 123
        next:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?page=4
        previous:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?page=2
        results:
          type: array
          items:
            $ref: '#/components/schemas/TaughtPassage'
    PatchedCircularEditRequest:
      type: object
      properties:
        format:
          type: integer
          maximum: 3
          minimum: 1
        exchange:
          type: string
          description: 'An exchange''s code. Default: the URL''s; else CBOE in format
            1, or the desk''s own.'
        number:
          type: string
        chain:
          type: string
          pattern: ^(widths|bands|notices)$
          description: 'One of: widths, bands, notices.'
        subject:
          type: string
        issuer:
          type: string
        issued:
          type: string
          description: A date.
        effective:
          type: string
          description: A date. If left out, the issue date; a full list then follows
            the running one.
        through:
          type: string
          description: Its last day.
        days:
          type: array
          items:
            type: string
          description: It holds only on these dates, over the standing circular.
        source:
          type: string
          description: The address of the original.
        underlying_exception:
          type: boolean
          description: False if series in the money have no exception.
        replaces:
          type: string
          description: A number, which need not be on file.
        relief_requests_to:
          type: string
        relief_rule:
          type: string
        relief_assumption:
          type: string
        unlisted_relief_through:
          type: string
        leaps:
          type: object
          properties:
            months:
              oneOf:
              - type: integer
              - type: string
            index_months:
              oneOf:
              - type: integer
              - type: string
        tables:
          allOf:
          - $ref: '#/components/schemas/CircularTables'
          description: A notice has none.
        relief:
          $ref: '#/components/schemas/CircularRelief'
        notes:
          type: array
          items:
            type: string
        list:
          type: string
          pattern: ^(change|replace|roll_over)$
          description: What a notice does to the list. Without it, it adds.
        exchanges:
          type: array
          items:
            type: string
          description: 'The exchanges whose lists it changes. Default: its own.'
        removed:
          type: array
          items:
            type: string
          description: The classes that leave the list.
        keeps_wider:
          type: boolean
          description: True if wider relief that it replaces runs to its own end.
        retracted:
          type: boolean
          description: True if the notice was published in error, and does nothing.
        version:
          type: integer
          minimum: 1
          description: 'The version edited: 409 if it is stale.'
    PatchedReliefEditRequest:
      type: object
      properties:
        version:
          type: integer
          minimum: 1
          description: 409 unless the request is at this version.
        exchanges:
          type: array
          items:
            type: string
            minLength: 1
          description: 'Codes of exchanges in one time zone. Default: the desk''s
            own.'
          maxItems: 50
        classes:
          type: array
          items:
            type: string
            minLength: 1
          description: A root stands for its class.
          maxItems: 10000
        all_classes:
          type: boolean
          description: In place of `classes`.
        except_classes:
          type: array
          items:
            type: string
            minLength: 1
          description: Only with `all_classes`.
          maxItems: 10000
        terms:
          type: array
          items:
            type: object
            description: Has one of `multiple`, `width`, `tiers` and `no_limit`. A
              band's has no `phases`.
            properties:
              phases:
                type: array
                items:
                  type: string
                  enum:
                  - opening
                  - open_outcry
                  - electronic
                  - reopening
                minItems: 1
              series:
                type: string
                enum:
                - near
                - leaps
                - all
              multiple:
                oneOf:
                - type: string
                - type: number
              width:
                oneOf:
                - type: string
                - type: number
              tiers:
                type: array
                items:
                  type: object
                  description: '`from` and `through` include their edge; `above` and
                    `below` don''t.'
                  properties:
                    from:
                      oneOf:
                      - type: string
                      - type: number
                    above:
                      oneOf:
                      - type: string
                      - type: number
                    through:
                      oneOf:
                      - type: string
                      - type: number
                    below:
                      oneOf:
                      - type: string
                      - type: number
                    width:
                      oneOf:
                      - type: string
                      - type: number
                  required:
                  - width
                maxItems: 50
              no_limit:
                type: boolean
              stacks:
                type: boolean
                description: The multiple also multiplies other relief.
              table:
                type: string
                enum:
                - width
                - apr
                - oepw
                default: width
          minItems: 1
          maxItems: 10
        starts:
          type: string
          nullable: true
          description: A date, a time, or null for the moment of approval.
        through:
          type: string
          nullable: true
          description: A cycle (`2013-03`), a last day, or null for no end.
        explanation:
          type: string
          minLength: 1
          maxLength: 5000
        firm:
          type: string
          nullable: true
          maxLength: 200
    PhaseEnum:
      enum:
      - opening
      - open_outcry
      - electronic
      - reopening
      type: string
      description: |-
        * `opening` - opening
        * `open_outcry` - open_outcry
        * `electronic` - electronic
        * `reopening` - reopening
    Preview:
      type: object
      properties:
        at:
          type: string
          format: date-time
          description: Now if the period covers now, else its start.
        headline:
          type: string
          description: Whose limits it changes, by how much and from when, in a sentence.
            Empty once it is decided.
        groups:
          type: array
          items:
            $ref: '#/components/schemas/PreviewGroup'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/PreviewWarning'
      required:
      - at
      - groups
      - headline
      - warnings
    PreviewContentRequest:
      type: object
      properties:
        exchanges:
          type: array
          items:
            type: string
            minLength: 1
          description: 'Codes of exchanges in one time zone. Default: the desk''s
            own.'
          maxItems: 50
        classes:
          type: array
          items:
            type: string
            minLength: 1
          description: A root stands for its class.
          maxItems: 10000
        all_classes:
          type: boolean
          description: In place of `classes`.
        except_classes:
          type: array
          items:
            type: string
            minLength: 1
          description: Only with `all_classes`.
          maxItems: 10000
        terms:
          type: array
          items:
            type: object
            description: Has one of `multiple`, `width`, `tiers` and `no_limit`. A
              band's has no `phases`.
            properties:
              phases:
                type: array
                items:
                  type: string
                  enum:
                  - opening
                  - open_outcry
                  - electronic
                  - reopening
                minItems: 1
              series:
                type: string
                enum:
                - near
                - leaps
                - all
              multiple:
                oneOf:
                - type: string
                - type: number
              width:
                oneOf:
                - type: string
                - type: number
              tiers:
                type: array
                items:
                  type: object
                  description: '`from` and `through` include their edge; `above` and
                    `below` don''t.'
                  properties:
                    from:
                      oneOf:
                      - type: string
                      - type: number
                    above:
                      oneOf:
                      - type: string
                      - type: number
                    through:
                      oneOf:
                      - type: string
                      - type: number
                    below:
                      oneOf:
                      - type: string
                      - type: number
                    width:
                      oneOf:
                      - type: string
                      - type: number
                  required:
                  - width
                maxItems: 50
              no_limit:
                type: boolean
              stacks:
                type: boolean
                description: The multiple also multiplies other relief.
              table:
                type: string
                enum:
                - width
                - apr
                - oepw
                default: width
          minItems: 1
          maxItems: 10
        starts:
          type: string
          nullable: true
          description: A date, a time, or null for the moment of approval.
        through:
          type: string
          nullable: true
          description: A cycle (`2013-03`), a last day, or null for no end.
        explanation:
          type: string
          minLength: 1
          description: Not read.
        firm:
          type: string
          nullable: true
          maxLength: 200
      required:
      - terms
    PreviewGroup:
      type: object
      properties:
        exchange:
          type: string
        classes:
          type: array
          items:
            type: string
          description: Classes with the same figures.
        widths:
          type: array
          items:
            $ref: '#/components/schemas/PreviewRow'
          description: Only the phases that the relief touches.
      required:
      - classes
      - exchange
      - widths
    PreviewRow:
      type: object
      properties:
        phase:
          type: string
          description: A phase, or `apr` or `oepw`.
        series:
          type: string
          description: '`near` or `leaps`; for a band, `all`.'
        bids:
          type: string
          description: In words, such as `under $2`.
        first_bid:
          type: string
        before:
          type: string
        after:
          type: string
        at_bid:
          type: string
          description: 'If a limit rises within `bids`: the bid that the figures are
            for.'
      required:
      - after
      - before
      - bids
      - first_bid
      - phase
      - series
    PreviewWarning:
      type: object
      properties:
        code:
          type: string
          description: Such as `widens_nothing`, `overlap`, `unknown_class`, `starts_in_past`.
        message:
          type: string
        relief:
          type: integer
          nullable: true
        serious:
          type: boolean
          description: True of those that the desk has an approver tick, such as `backdated`.
            They come first.
      required:
      - code
      - message
      - relief
      - serious
    QuoteCheck:
      type: object
      properties:
        id:
          type: string
          format: uuid
        name:
          type: string
        url:
          type: string
        state:
          $ref: '#/components/schemas/StateEnum'
        percent:
          type: integer
        created_at:
          type: string
          format: date-time
        removed_at:
          type: string
          format: date-time
        error:
          type: string
          nullable: true
          description: Why the file can't be used.
        summary:
          allOf:
          - $ref: '#/components/schemas/UploadSummary'
          nullable: true
        result_url:
          type: string
          nullable: true
      required:
      - created_at
      - error
      - id
      - name
      - percent
      - removed_at
      - result_url
      - state
      - summary
      - url
    QuotingTimeSummary:
      type: object
      properties:
        report:
          type: string
          description: '`quoting_time`. A check''s summary has no such field.'
        exchanges:
          type: array
          items:
            $ref: '#/components/schemas/ReportedExchange'
        required:
          type: string
          nullable: true
          description: The percentage that was given.
        below_required:
          type: integer
          description: The members' days that are below it.
        member_day_count:
          type: integer
        shares_not_known:
          type: integer
        members:
          type: array
          items:
            $ref: '#/components/schemas/MemberQuotingTime'
          description: Each member's every day.
        row_count:
          type: integer
          description: Of the full result.
        classes:
          type: array
          items:
            $ref: '#/components/schemas/ClassQuotingTime'
          description: The rows of the full result that have the lowest shares.
        breaches:
          type: array
          items:
            $ref: '#/components/schemas/Breach'
          description: The longest.
        timelines:
          type: array
          items:
            $ref: '#/components/schemas/QuotingTimeline'
          description: The members' days that have the lowest shares.
        relief:
          type: array
          items:
            $ref: '#/components/schemas/ReliefNeed'
        assumptions:
          type: array
          items:
            type: string
        exchange:
          type: string
        time_zone:
          type: string
        quotes:
          type: integer
        unreadable:
          type: integer
        skipped_count:
          type: integer
        revision:
          type: integer
        files:
          type: array
          items:
            type: string
        bad_rows:
          type: array
          items:
            $ref: '#/components/schemas/BadLogRow'
        skipped:
          type: array
          items:
            $ref: '#/components/schemas/SkippedLogRow'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/CheckWarning'
        header:
          type: array
          items:
            type: string
        columns:
          type: array
          items:
            $ref: '#/components/schemas/TakenColumn'
        notes:
          type: array
          items:
            type: string
        caveat:
          type: string
        known_at:
          type: string
          format: date-time
          nullable: true
        checked_at:
          type: string
          format: date-time
      required:
      - assumptions
      - bad_rows
      - below_required
      - breaches
      - caveat
      - checked_at
      - classes
      - columns
      - exchange
      - exchanges
      - files
      - header
      - known_at
      - member_day_count
      - members
      - notes
      - quotes
      - relief
      - report
      - required
      - revision
      - row_count
      - shares_not_known
      - skipped
      - skipped_count
      - time_zone
      - timelines
      - unreadable
      - warnings
    QuotingTimeline:
      type: object
      properties:
        below_required:
          type: boolean
          nullable: true
          description: Null without `required`, or if it can't be told.
        exchange:
          type: string
        day:
          type: string
          format: date
        member:
          type: string
          description: Empty without `by`.
        class_count:
          type: integer
        series:
          type: integer
        open_seconds:
          type: string
        within_seconds:
          type: string
        too_wide_seconds:
          type: string
        unquoted_seconds:
          type: string
        uncovered_seconds:
          type: string
          description: Quoted while no limit was on file.
        share:
          type: string
          nullable: true
          description: Within over open, rounded down. Null if any time is uncovered.
        opens_at:
          type: string
        closes_at:
          type: string
        step_seconds:
          type: integer
        steps:
          allOf:
          - $ref: '#/components/schemas/TimelineSteps'
          description: Each step's shares. The rest of it was unquoted.
        classes:
          type: array
          items:
            $ref: '#/components/schemas/ClassQuotingTime'
          description: Those with the lowest shares.
        breaches:
          type: array
          items:
            $ref: '#/components/schemas/Breach'
          description: The longest.
      required:
      - below_required
      - breaches
      - class_count
      - classes
      - closes_at
      - day
      - exchange
      - member
      - open_seconds
      - opens_at
      - series
      - share
      - step_seconds
      - steps
      - too_wide_seconds
      - uncovered_seconds
      - unquoted_seconds
      - within_seconds
    Received:
      type: object
      properties:
        id:
          type: integer
        file:
          type: string
        attachment:
          type: string
          description: Its name, if the notice was attached to a mail.
        subject:
          type: string
        outcome:
          type: string
          description: 'On arrival: `ready`, `needs_clerk`, `duplicate` or `unrelated`.'
        reason:
          type: string
        number:
          type: string
          nullable: true
          readOnly: true
          description: Of the draft that it made, or of what it repeats.
        exchange:
          type: string
          nullable: true
          description: Whose draft that is.
        exchanges:
          type: array
          items:
            type: string
          description: All that it was read to be for.
        draft_status:
          type: string
          nullable: true
        draft_url:
          type: string
          nullable: true
        sender:
          type: string
        authenticity:
          type: string
          description: What the mail server said of the sender.
        sent_at:
          type: string
          format: date-time
          nullable: true
        received_at:
          type: string
          format: date-time
        via:
          type: string
          description: '`mailbox`, `command`, `api` or `page`.'
        uploaded_by:
          type: string
          nullable: true
        overruled_by:
          type: string
          nullable: true
        url:
          type: string
          description: The path of its page.
        others:
          type: array
          items:
            $ref: '#/components/schemas/Arrival'
          description: Any further notices in the same mail.
      required:
      - attachment
      - authenticity
      - draft_status
      - draft_url
      - exchange
      - exchanges
      - file
      - id
      - number
      - outcome
      - overruled_by
      - reason
      - received_at
      - sender
      - sent_at
      - subject
      - uploaded_by
      - url
      - via
    RecordedWithdrawal:
      type: object
      properties:
        at:
          type: string
          format: date-time
        classes:
          type: array
          items:
            type: string
          description: 'Empty: all of the grant''s.'
        recorded_at:
          type: string
          format: date-time
        reason:
          type: string
          description: Not public.
      required:
      - at
      - classes
      - recorded_at
    Refusal:
      type: object
      properties:
        code:
          type: string
        detail:
          type: string
        cause:
          type: string
          description: 'Of a 409: `stale_version`, `already_decided` or `other`. More
            may be added.'
      required:
      - code
      - detail
    RefusedDecision:
      type: object
      properties:
        kind:
          type: string
        id:
          type: integer
        reason:
          type: string
      required:
      - id
      - kind
      - reason
    RejectionRequest:
      type: object
      properties:
        reason:
          type: string
          minLength: 1
          maxLength: 5000
        version:
          type: integer
          minimum: 1
      required:
      - reason
    Relief:
      type: object
      properties:
        id:
          type: integer
          description: A grant has its request's id.
        status:
          allOf:
          - $ref: '#/components/schemas/ReliefStatusEnum'
          description: '`expired` is set when the expiry is recorded, at the next
            beat.'
        standing:
          nullable: true
          description: By the clock. Null unless granted.
          oneOf:
          - $ref: '#/components/schemas/StandingEnum'
          - $ref: '#/components/schemas/NullEnum'
        version:
          type: integer
        classes:
          type: array
          items:
            type: string
        all_classes:
          type: boolean
        except_classes:
          type: array
          items:
            type: string
        exchanges:
          type: array
          items:
            type: string
        terms:
          type: array
          items:
            type: object
            description: Has one of `multiple`, `width`, `tiers` and `no_limit`. A
              band's has no `phases`.
            properties:
              phases:
                type: array
                items:
                  type: string
                  enum:
                  - opening
                  - open_outcry
                  - electronic
                  - reopening
                minItems: 1
              series:
                type: string
                enum:
                - near
                - leaps
                - all
              multiple:
                type: string
                format: decimal
              width:
                type: string
                format: decimal
              tiers:
                type: array
                items:
                  type: object
                  description: '`from` and `through` include their edge; `above` and
                    `below` don''t.'
                  properties:
                    from:
                      type: string
                      format: decimal
                    above:
                      type: string
                      format: decimal
                    through:
                      type: string
                      format: decimal
                    below:
                      type: string
                      format: decimal
                    width:
                      type: string
                      format: decimal
                  required:
                  - width
                maxItems: 50
              no_limit:
                type: boolean
              stacks:
                type: boolean
                description: The multiple also multiplies other relief.
              table:
                type: string
                enum:
                - width
                - apr
                - oepw
                default: width
          minItems: 1
          maxItems: 10
        starts:
          type: string
          format: date-time
          nullable: true
          description: 'Null: at approval.'
        through:
          type: string
          nullable: true
        last_day:
          type: string
          format: date
          nullable: true
        ends_at:
          type: string
          format: date-time
          nullable: true
          description: The first moment with no class covered.
        circular:
          type: string
          nullable: true
          description: The circular or notice that granted it, if any.
        circular_exchange:
          type: string
          nullable: true
          description: Whose that is.
        decided_at:
          type: string
          format: date-time
          nullable: true
        amends:
          type: integer
          nullable: true
        renews:
          type: integer
          nullable: true
        replaced_by:
          type: integer
          nullable: true
        part_of:
          type: integer
          nullable: true
          description: The relief that this grant carries on, as after an undoing.
            That one's status counts it.
        withdrawals:
          type: array
          items:
            $ref: '#/components/schemas/RecordedWithdrawal'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/DecisionWarning'
          description: 'Only in the answer to a withdrawal: `renewed`, if a renewal
            goes on.'
        explanation:
          type: string
          description: Not public.
        firm:
          type: string
          description: Not public.
        reason:
          type: string
          description: Of a rejection or a cancellation. Not public.
        created_at:
          type: string
          format: date-time
          description: Not public.
        created_by:
          type: string
          nullable: true
          description: For staff only.
        decided_by:
          type: string
          nullable: true
          description: For staff only.
      required:
      - all_classes
      - amends
      - circular
      - circular_exchange
      - classes
      - decided_at
      - ends_at
      - except_classes
      - exchanges
      - id
      - last_day
      - renews
      - replaced_by
      - standing
      - starts
      - status
      - terms
      - through
      - version
      - withdrawals
    ReliefAmendmentRequest:
      type: object
      properties:
        exchanges:
          type: array
          items:
            type: string
            minLength: 1
          description: 'Codes of exchanges in one time zone. Default: the desk''s
            own.'
          maxItems: 50
        classes:
          type: array
          items:
            type: string
            minLength: 1
          description: A root stands for its class.
          maxItems: 10000
        all_classes:
          type: boolean
          description: In place of `classes`.
        except_classes:
          type: array
          items:
            type: string
            minLength: 1
          description: Only with `all_classes`.
          maxItems: 10000
        terms:
          type: array
          items:
            type: object
            description: Has one of `multiple`, `width`, `tiers` and `no_limit`. A
              band's has no `phases`.
            properties:
              phases:
                type: array
                items:
                  type: string
                  enum:
                  - opening
                  - open_outcry
                  - electronic
                  - reopening
                minItems: 1
              series:
                type: string
                enum:
                - near
                - leaps
                - all
              multiple:
                oneOf:
                - type: string
                - type: number
              width:
                oneOf:
                - type: string
                - type: number
              tiers:
                type: array
                items:
                  type: object
                  description: '`from` and `through` include their edge; `above` and
                    `below` don''t.'
                  properties:
                    from:
                      oneOf:
                      - type: string
                      - type: number
                    above:
                      oneOf:
                      - type: string
                      - type: number
                    through:
                      oneOf:
                      - type: string
                      - type: number
                    below:
                      oneOf:
                      - type: string
                      - type: number
                    width:
                      oneOf:
                      - type: string
                      - type: number
                  required:
                  - width
                maxItems: 50
              no_limit:
                type: boolean
              stacks:
                type: boolean
                description: The multiple also multiplies other relief.
              table:
                type: string
                enum:
                - width
                - apr
                - oepw
                default: width
          minItems: 1
          maxItems: 10
        starts:
          type: string
          nullable: true
          description: A date, a time, or null for the moment of approval.
        through:
          type: string
          nullable: true
          description: A cycle (`2013-03`), a last day, or null for no end.
        explanation:
          type: string
          minLength: 1
          maxLength: 5000
        firm:
          type: string
          nullable: true
          maxLength: 200
      required:
      - explanation
    ReliefApprovalRequest:
      type: object
      properties:
        version:
          type: integer
          minimum: 1
          description: The version that the approver read.
        acknowledged:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 40
          description: The codes of all its serious warnings. Needed only with `sender_failed`
            or `teaches`.
          maxItems: 20
      required:
      - version
    ReliefCancellationRequest:
      type: object
      properties:
        reason:
          type: string
          nullable: true
          maxLength: 5000
    ReliefContentRequest:
      type: object
      properties:
        exchanges:
          type: array
          items:
            type: string
            minLength: 1
          description: 'Codes of exchanges in one time zone. Default: the desk''s
            own.'
          maxItems: 50
        classes:
          type: array
          items:
            type: string
            minLength: 1
          description: A root stands for its class.
          maxItems: 10000
        all_classes:
          type: boolean
          description: In place of `classes`.
        except_classes:
          type: array
          items:
            type: string
            minLength: 1
          description: Only with `all_classes`.
          maxItems: 10000
        terms:
          type: array
          items:
            type: object
            description: Has one of `multiple`, `width`, `tiers` and `no_limit`. A
              band's has no `phases`.
            properties:
              phases:
                type: array
                items:
                  type: string
                  enum:
                  - opening
                  - open_outcry
                  - electronic
                  - reopening
                minItems: 1
              series:
                type: string
                enum:
                - near
                - leaps
                - all
              multiple:
                oneOf:
                - type: string
                - type: number
              width:
                oneOf:
                - type: string
                - type: number
              tiers:
                type: array
                items:
                  type: object
                  description: '`from` and `through` include their edge; `above` and
                    `below` don''t.'
                  properties:
                    from:
                      oneOf:
                      - type: string
                      - type: number
                    above:
                      oneOf:
                      - type: string
                      - type: number
                    through:
                      oneOf:
                      - type: string
                      - type: number
                    below:
                      oneOf:
                      - type: string
                      - type: number
                    width:
                      oneOf:
                      - type: string
                      - type: number
                  required:
                  - width
                maxItems: 50
              no_limit:
                type: boolean
              stacks:
                type: boolean
                description: The multiple also multiplies other relief.
              table:
                type: string
                enum:
                - width
                - apr
                - oepw
                default: width
          minItems: 1
          maxItems: 10
        starts:
          type: string
          nullable: true
          description: A date, a time, or null for the moment of approval.
        through:
          type: string
          nullable: true
          description: A cycle (`2013-03`), a last day, or null for no end.
        explanation:
          type: string
          minLength: 1
          maxLength: 5000
        firm:
          type: string
          nullable: true
          maxLength: 200
      required:
      - explanation
      - terms
    ReliefList:
      type: object
      properties:
        exchange:
          type: string
        at:
          type: string
          format: date-time
        known_at:
          type: string
          format: date-time
          nullable: true
        revision:
          type: integer
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: '`list_lapsed`, or `relief_not_on_file`.'
        results:
          type: array
          items:
            $ref: '#/components/schemas/ListRow'
      required:
      - at
      - exchange
      - known_at
      - results
      - revision
      - warnings
    ReliefNeed:
      type: object
      properties:
        grant:
          type: integer
        class_count:
          type: integer
        circular:
          type: string
          nullable: true
        classes:
          type: array
          items:
            type: string
        first_day:
          type: string
          format: date
        last_day:
          type: string
          format: date
        quotes:
          type: integer
        needed:
          type: integer
        beyond:
          type: integer
        multiple_for_95:
          type: string
          nullable: true
        width_for_95:
          type: string
          nullable: true
        multiple_for_95_of_all:
          type: string
          nullable: true
        width_for_95_of_all:
          type: string
          nullable: true
        seconds:
          type: string
          nullable: true
          description: For how long the quotes under it stood, added over all series.
            Null except in a report of quoting time.
        needed_seconds:
          type: string
          nullable: true
          description: For how long of that they needed it. Null except in a report
            of quoting time.
        share_of_time:
          type: string
          nullable: true
          description: '`needed_seconds` over `seconds`. Null except in a report of
            quoting time.'
        terms:
          type: array
          items:
            $ref: '#/components/schemas/TermNeed'
      required:
      - beyond
      - circular
      - class_count
      - classes
      - first_day
      - grant
      - last_day
      - multiple_for_95
      - multiple_for_95_of_all
      - needed
      - quotes
      - terms
      - width_for_95
      - width_for_95_of_all
    ReliefRejectionRequest:
      type: object
      properties:
        reason:
          type: string
          minLength: 1
          maxLength: 5000
        version:
          type: integer
          minimum: 1
      required:
      - reason
    ReliefRenewalRequest:
      type: object
      properties:
        ids:
          type: array
          items:
            type: integer
            minimum: 1
          maxItems: 500
          minItems: 1
        explanation:
          type: string
          nullable: true
          description: By default, each grant's own.
          maxLength: 5000
        through:
          type: string
          nullable: true
          description: A cycle, a last day, or `none` for no end. By default, each
            grant's next cycle.
      required:
      - ids
    ReliefStatusEnum:
      type: string
      enum:
      - pending
      - approved
      - rejected
      - cancelled
      - withdrawn
      - expired
    ReliefWithdrawalRequest:
      type: object
      properties:
        reason:
          type: string
          minLength: 1
          maxLength: 5000
        at:
          type: string
          nullable: true
          description: A time, past or future, or a date for its start. By default,
            now.
        classes:
          type: array
          items:
            type: string
            minLength: 1
          description: By default, all.
          maxItems: 10000
          minItems: 1
        with_renewals:
          type: boolean
          description: Also end these classes in its approved renewals. By default
            they go on.
      required:
      - reason
    ReportEnum:
      enum:
      - check
      - quoting_time
      type: string
      description: |-
        * `check` - Each quote
        * `quoting_time` - Quoting time
    ReportedExchange:
      type: object
      properties:
        exchange:
          type: string
        time_zone:
          type: string
      required:
      - exchange
      - time_zone
    RescissionRequest:
      type: object
      properties:
        reason:
          type: string
          minLength: 1
          description: Not public.
          maxLength: 2000
        at:
          type: string
          nullable: true
          description: By default, now. At or before the trigger, the breaker never
            applied.
      required:
      - reason
    ResultFormatEnum:
      enum:
      - csv
      - xlsx
      - parquet
      type: string
      description: |-
        * `csv` - CSV
        * `xlsx` - Excel
        * `parquet` - Parquet
    RetractionRequest:
      type: object
      properties:
        version:
          type: integer
          minimum: 1
          description: 'The published version that you read: 409 if it is stale.'
    RoutesToEnum:
      enum:
      - par
      - booth
      type: string
      description: |-
        * `par` - par
        * `booth` - booth
    Rulebook:
      type: object
      properties:
        format:
          type: string
          description: '`widthdesk rulebook`.'
        version:
          type: integer
          description: Of the format. Refuse one that you don't know.
        revision:
          type: integer
        revision_id:
          type: string
          description: Tells it from one of the same number, as after a restore.
        after:
          type: integer
          description: The facts are those since this revision; 0 is all of them.
        after_id:
          type: string
          description: Unless it is the `revision_id` that you hold, ask for all.
        recorded_at:
          type: string
          format: date-time
        source:
          type: string
          nullable: true
          description: 'Only in a saved file: its server.'
        default_exchange:
          type: string
          description: From format 2 on.
        facts:
          type: object
          additionalProperties:
            type: array
            items:
              type: object
              additionalProperties: {}
          description: By kind.
      required:
      - after
      - after_id
      - facts
      - format
      - recorded_at
      - revision
      - revision_id
      - source
      - version
    SetByEnum:
      enum:
      - table
      - breaker
      - relief
      - underlying
      type: string
      description: |-
        * `table` - table
        * `breaker` - breaker
        * `relief` - relief
        * `underlying` - underlying
    ShareOfLimit:
      type: object
      properties:
        up_to_percent:
          type: integer
          nullable: true
        quotes:
          type: integer
      required:
      - quotes
      - up_to_percent
    Sheet:
      type: object
      properties:
        exchange:
          type: string
        at:
          type: string
          format: date-time
        known_at:
          type: string
          format: date-time
          nullable: true
        revision:
          type: integer
        valid_until:
          type: string
          format: date-time
          nullable: true
          description: Load it again then, and on any event.
        circular:
          type: string
        bands_circular:
          type: string
          nullable: true
        underlying_exception:
          type: boolean
          description: Whether the underlying's width counts.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
        tables:
          type: array
          items:
            type: array
            items:
              $ref: '#/components/schemas/SheetTier'
        default:
          allOf:
          - $ref: '#/components/schemas/SheetEntry'
          description: For a symbol that isn't listed, with or without its trailing
            digit. With `classes`, it has no tables.
        roots:
          type: object
          additionalProperties:
            type: string
          description: Each root's class.
        symbols:
          type: object
          additionalProperties:
            $ref: '#/components/schemas/SheetEntry'
          description: Classes and roots alike.
      required:
      - at
      - bands_circular
      - circular
      - default
      - exchange
      - known_at
      - revision
      - roots
      - symbols
      - tables
      - underlying_exception
      - valid_until
      - warnings
    SheetEntry:
      type: object
      properties:
        option_class:
          type: string
        circular:
          type: string
          nullable: true
        leaps_months:
          type: integer
          nullable: true
          description: A LEAPS expires at least this far away.
        width:
          $ref: '#/components/schemas/SheetPhases'
        apr:
          type: integer
          nullable: true
          description: An index into `tables`; null if no circular covers it.
        oepw:
          type: integer
          nullable: true
          description: An index into `tables`; null if no circular covers it.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/SheetEntryWarning'
          description: Why a table may be too narrow. The sheet's `warnings` say more.
        apr_amounts:
          type: array
          items:
            type: object
            description: A cell's fields and a `multiple` of its result, or `tiers`
              like those of `tables`.
            properties:
              percent:
                type: string
                format: decimal
              min:
                type: string
                format: decimal
              max:
                type: string
                format: decimal
              multiple:
                type: string
                format: decimal
              tiers:
                type: array
                items:
                  $ref: '#/components/schemas/SheetTier'
          description: Only if the APR is no table by bid, so `apr` is null. The widest
            counts.
      required:
      - apr
      - circular
      - leaps_months
      - oepw
      - option_class
      - width
    SheetEntryWarning:
      type: object
      properties:
        code:
          type: string
          description: relief_not_on_file or list_lapsed. New codes may be added.
        table:
          type: string
          description: width, apr or oepw.
      required:
      - code
      - table
    SheetPhases:
      type: object
      properties:
        opening:
          $ref: '#/components/schemas/SheetSeries'
        open_outcry:
          $ref: '#/components/schemas/SheetSeries'
        electronic:
          $ref: '#/components/schemas/SheetSeries'
        reopening:
          allOf:
          - $ref: '#/components/schemas/SheetSeries'
          description: Only if a circular has a row for it.
      required:
      - electronic
      - open_outcry
      - opening
    SheetSeries:
      type: object
      properties:
        near:
          type: integer
          nullable: true
          description: An index into `tables`; null if no circular covers it.
        leaps:
          type: integer
          nullable: true
          description: An index into `tables`; null if no circular covers it.
      required:
      - leaps
      - near
    SheetTier:
      type: object
      properties:
        min_bid:
          type: string
          description: The tier's lowest bid, inclusive. Like “5.0001”.
          pattern: ^\d+\.\d{2,}$
        max_bid:
          type: string
          nullable: true
          description: Its highest, inclusive; null in the last tier. Like “10.00”.
          pattern: ^\d+\.\d{2,}$
        width:
          type: string
          description: The limit; 10000000.00 if there is none. Like “1.00”.
          pattern: ^\d+\.\d{2,}$
      required:
      - max_bid
      - min_bid
      - width
    SkippedLogRow:
      type: object
      properties:
        line:
          type: integer
        file:
          type: string
        text:
          type: string
      required:
      - file
      - line
      - text
    SkippedRow:
      type: object
      properties:
        line:
          type: integer
        text:
          type: string
      required:
      - line
      - text
    StandingEnum:
      type: string
      enum:
      - upcoming
      - in_force
      - ended
    StateEnum:
      enum:
      - waiting
      - running
      - done
      - failed
      type: string
      description: |-
        * `waiting` - Waiting
        * `running` - Running
        * `done` - Done
        * `failed` - Failed
    Step:
      type: object
      properties:
        text:
          type: string
        value:
          type: string
          nullable: true
          description: The figure so far; null for a step without one. Like “1.00”.
          pattern: ^\d+\.\d{2,}$
        source:
          type: string
      required:
      - source
      - text
      - value
    TakenColumn:
      type: object
      properties:
        kind:
          type: string
        heading:
          type: string
        position:
          type: integer
      required:
      - heading
      - kind
      - position
    TakingBackRequest:
      type: object
      properties:
        reason:
          type: string
          nullable: true
          description: For the audit log.
          maxLength: 5000
    TaughtPassage:
      type: object
      properties:
        id:
          type: integer
        text:
          type: string
        exchanges:
          type: array
          items:
            type: string
        number:
          type: string
          description: Of the notice whose publication taught it.
        resolution:
          type: string
        clerk:
          type: string
        approver:
          type: string
        taught_at:
          type: string
          format: date-time
        taken_back_at:
          type: string
          format: date-time
          nullable: true
        taken_back_by:
          type: string
          nullable: true
      required:
      - approver
      - clerk
      - exchanges
      - id
      - number
      - resolution
      - taken_back_at
      - taken_back_by
      - taught_at
      - text
    TermNeed:
      type: object
      properties:
        term:
          type: string
        quotes:
          type: integer
        needed:
          type: integer
        beyond:
          type: integer
        multiple_for_95:
          type: string
          nullable: true
        width_for_95:
          type: string
          nullable: true
        multiple_for_95_of_all:
          type: string
          nullable: true
        width_for_95_of_all:
          type: string
          nullable: true
        seconds:
          type: string
          nullable: true
          description: For how long the quotes under it stood, added over all series.
            Null except in a report of quoting time.
        needed_seconds:
          type: string
          nullable: true
          description: For how long of that they needed it. Null except in a report
            of quoting time.
        share_of_time:
          type: string
          nullable: true
          description: '`needed_seconds` over `seconds`. Null except in a report of
            quoting time.'
      required:
      - beyond
      - multiple_for_95
      - multiple_for_95_of_all
      - needed
      - quotes
      - term
      - width_for_95
      - width_for_95_of_all
    TimelineSteps:
      type: object
      properties:
        within:
          type: array
          items:
            type: number
            format: double
        too_wide:
          type: array
          items:
            type: number
            format: double
        uncovered:
          type: array
          items:
            type: number
            format: double
      required:
      - too_wide
      - uncovered
      - within
    TriggerRequest:
      type: object
      properties:
        symbol:
          type: string
          minLength: 1
          description: A stock or an ETF. A root stands for its class.
        triggered_at:
          type: string
          minLength: 1
          description: A date with a time; the desk's own time unless it has an offset.
      required:
      - symbol
      - triggered_at
    UploadRequest:
      type: object
      properties:
        file:
          type: string
          format: binary
          description: CSV, TSV, xlsx, Parquet, JSON or a FIX log; compressed if you
            like.
        result_format:
          allOf:
          - $ref: '#/components/schemas/ResultFormatEnum'
          default: csv
        exchange:
          type: string
          description: 'An exchange''s code. Default: the desk''s own (WIDTHDESK_EXCHANGE).'
          maxLength: 300
        phase:
          type: string
          description: 'For rows without their own: `opening`, `open_outcry`, `electronic`
            (the default) or `reopening`.'
          maxLength: 300
        at:
          type: string
          description: The date, or date and time, of rows without their own.
          maxLength: 300
        symbol:
          type: string
          description: The class of rows without their own.
          maxLength: 300
        expiration:
          type: string
          description: The expiration of rows without their own.
          maxLength: 300
        known_at:
          type: string
          description: Use the rules as they were recorded by then.
          maxLength: 300
        time_zone:
          type: string
          description: 'Of times that name none: `ET`, `UTC`, `Europe/London`, ...
            Default: the exchange''s.'
          maxLength: 300
        day_first:
          type: string
          description: '`true` or `false`. By default the file''s values decide.'
          maxLength: 300
        decimal_comma:
          type: string
          description: '`true` or `false`. By default the file''s values decide.'
          maxLength: 300
        call_code:
          type: string
          description: 'Where types are numbers, the one for a call: `0` or `1`. The
            other is a put.'
          maxLength: 300
        encoding:
          type: string
          description: Of a text file that is not Unicode.
          maxLength: 300
        part:
          type: string
          description: The sheet of a workbook, or the file in an archive.
          maxLength: 300
        column:
          type: array
          items:
            type: string
          description: '`KIND=NAME` takes the column NAME (or `#3`) for KIND; `KIND=`
            takes none.'
          maxItems: 50
        keep:
          type: array
          items:
            type: string
          description: Columns to carry into the result. Only with `report=check`.
          maxItems: 50
        updates:
          type: string
          description: A row holds only what changed, and an empty side keeps its
            last price.
          maxLength: 300
        by:
          type: string
          description: The column, or FIX tag, that says whose quote it is.
          maxLength: 300
        required:
          type: string
          description: The percentage of each day for which a member must quote within
            the limit. Only with `report=quoting_time`.
          maxLength: 300
        close:
          type: string
          description: The usual close, in New York. A half day's moves by as much.
            Only with `report=quoting_time`.
          maxLength: 300
        all_series:
          type: string
          description: Count LEAPS and adjusted series too. Only with `report=quoting_time`.
          maxLength: 300
        report:
          allOf:
          - $ref: '#/components/schemas/ReportEnum'
          description: |-
            Default: `check`, a verdict on each quote.

            * `check` - Each quote
            * `quoting_time` - Quoting time
        assigned:
          type: string
          format: binary
          description: The series that count, quoted or not. Only with `report=quoting_time`.
            The limits on size hold for both files together.
      required:
      - file
    UploadSummary:
      oneOf:
      - $ref: '#/components/schemas/CheckSummary'
      - $ref: '#/components/schemas/QuotingTimeSummary'
    Verdicts:
      type: object
      properties:
        ok:
          type: integer
        too_wide:
          type: integer
        crossed:
          type: integer
        no_quote:
          type: integer
        no_circular:
          type: integer
        unreadable:
          type: integer
      required:
      - crossed
      - no_circular
      - no_quote
      - ok
      - too_wide
      - unreadable
    Warning:
      type: object
      properties:
        code:
          type: string
          description: Such as unknown_class or old_circular. New codes may be added.
        message:
          type: string
      required:
      - code
      - message
    Width:
      type: object
      properties:
        id:
          oneOf:
          - type: string
            maxLength: 100
          - type: number
          description: In a batch, the question's `id` if it has one.
        option_class:
          type: string
        exchange:
          type: string
        no_limit:
          type: boolean
          description: If true, the answer's figure is 10000000.00.
        bid:
          type: string
          description: The bid as it was read. Like “1.00”.
          pattern: ^\d+\.\d{2,}$
        ask:
          type: string
          nullable: true
          description: The ask as it was read. Like “1.00”.
          pattern: ^\d+\.\d{2,}$
        at:
          type: string
          format: date-time
        known_at:
          type: string
          format: date-time
          nullable: true
        circular:
          type: string
          description: The circular that governs the class at `at`.
        circular_issued:
          type: string
          format: date
        revision:
          type: integer
          description: Rises with every change to the rules.
        steps:
          type: array
          items:
            $ref: '#/components/schemas/Step'
          description: Left out only with `steps=false`.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
        max_width:
          type: string
          description: The most by which the ask may exceed the bid. Like “1.00”.
          pattern: ^\d+\.\d{2,}$
        max_ask:
          type: string
          description: The bid plus max_width. Like “2.50”.
          pattern: ^\d+\.\d{2,}$
        complies:
          type: boolean
          nullable: true
          description: False if crossed. Null without an ask, unless there is no limit.
        set_by:
          $ref: '#/components/schemas/SetByEnum'
        phase:
          $ref: '#/components/schemas/PhaseEnum'
        leaps:
          type: boolean
        breaker:
          type: boolean
          description: Whether a short sale breaker widens the table.
      required:
      - ask
      - at
      - bid
      - breaker
      - circular
      - circular_issued
      - complies
      - exchange
      - known_at
      - leaps
      - max_ask
      - max_width
      - no_limit
      - option_class
      - phase
      - revision
      - set_by
      - warnings
    WidthBatchItem:
      oneOf:
      - $ref: '#/components/schemas/Width'
      - $ref: '#/components/schemas/FailedItem'
    ReliefApprovedEvent:
      description: '`relief.approved`. Its subject: the grant''s id.'
      allOf:
      - $ref: '#/components/schemas/Event'
      - type: object
        properties:
          data:
            type: object
            description: An old event may lack some of these.
            properties:
              classes:
                type: array
                items:
                  type: string
              all_classes:
                type: boolean
              except_classes:
                type: array
                items:
                  type: string
              exchanges:
                type: array
                items:
                  type: string
              terms:
                type: array
                items:
                  type: object
                  description: Has one of `multiple`, `width`, `tiers` and `no_limit`.
                    A band's has no `phases`.
                  properties:
                    phases:
                      type: array
                      items:
                        type: string
                        enum:
                        - opening
                        - open_outcry
                        - electronic
                        - reopening
                      minItems: 1
                    series:
                      type: string
                      enum:
                      - near
                      - leaps
                      - all
                    multiple:
                      type: string
                      format: decimal
                    width:
                      type: string
                      format: decimal
                    tiers:
                      type: array
                      items:
                        type: object
                        description: '`from` and `through` include their edge; `above`
                          and `below` don''t.'
                        properties:
                          from:
                            type: string
                            format: decimal
                          above:
                            type: string
                            format: decimal
                          through:
                            type: string
                            format: decimal
                          below:
                            type: string
                            format: decimal
                          width:
                            type: string
                            format: decimal
                        required:
                        - width
                      maxItems: 50
                    no_limit:
                      type: boolean
                    stacks:
                      type: boolean
                      description: The multiple also multiplies other relief.
                    table:
                      type: string
                      enum:
                      - width
                      - apr
                      - oepw
                      default: width
                minItems: 1
                maxItems: 10
              starts:
                type: string
                format: date-time
              through:
                type: string
                nullable: true
              circular:
                type: string
                nullable: true
              circular_exchange:
                type: string
                nullable: true
              amends:
                type: integer
                nullable: true
              renews:
                type: integer
                nullable: true
              part_of:
                type: integer
                nullable: true
    ReliefWithdrawnEvent:
      description: '`relief.withdrawn`. Its subject: the grant''s id.'
      allOf:
      - $ref: '#/components/schemas/Event'
      - type: object
        properties:
          data:
            type: object
            description: An old event may lack some of these.
            properties:
              classes:
                type: array
                items:
                  type: string
              all_classes:
                type: boolean
              at:
                type: string
                format: date-time
              replaced_by:
                type: integer
                nullable: true
    ReliefExpiredEvent:
      description: '`relief.expired`. Its subject: the grant''s id.'
      allOf:
      - $ref: '#/components/schemas/Event'
      - type: object
        properties:
          data:
            type: object
            description: An old event may lack some of these.
            properties:
              classes:
                type: array
                items:
                  type: string
              all_classes:
                type: boolean
              except_classes:
                type: array
                items:
                  type: string
              exchanges:
                type: array
                items:
                  type: string
              terms:
                type: array
                items:
                  type: object
                  description: Has one of `multiple`, `width`, `tiers` and `no_limit`.
                    A band's has no `phases`.
                  properties:
                    phases:
                      type: array
                      items:
                        type: string
                        enum:
                        - opening
                        - open_outcry
                        - electronic
                        - reopening
                      minItems: 1
                    series:
                      type: string
                      enum:
                      - near
                      - leaps
                      - all
                    multiple:
                      type: string
                      format: decimal
                    width:
                      type: string
                      format: decimal
                    tiers:
                      type: array
                      items:
                        type: object
                        description: '`from` and `through` include their edge; `above`
                          and `below` don''t.'
                        properties:
                          from:
                            type: string
                            format: decimal
                          above:
                            type: string
                            format: decimal
                          through:
                            type: string
                            format: decimal
                          below:
                            type: string
                            format: decimal
                          width:
                            type: string
                            format: decimal
                        required:
                        - width
                      maxItems: 50
                    no_limit:
                      type: boolean
                    stacks:
                      type: boolean
                      description: The multiple also multiplies other relief.
                    table:
                      type: string
                      enum:
                      - width
                      - apr
                      - oepw
                      default: width
                minItems: 1
                maxItems: 10
              starts:
                type: string
                format: date-time
              through:
                type: string
                nullable: true
              circular:
                type: string
                nullable: true
              circular_exchange:
                type: string
                nullable: true
              at:
                type: string
                format: date-time
    CircularPublishedEvent:
      description: '`circular.published`. Its subject: the number of the circular,
        notice or correction.'
      allOf:
      - $ref: '#/components/schemas/Event'
      - type: object
        properties:
          data:
            type: object
            description: An old event may lack some of these.
            properties:
              version:
                type: integer
              chain:
                type: string
              effective:
                type: string
                format: date
              replaces:
                type: string
                nullable: true
              list:
                type: string
                nullable: true
              retracted:
                type: boolean
    ExchangeAddedEvent:
      description: '`exchange.added`. Its subject: its code.'
      allOf:
      - $ref: '#/components/schemas/Event'
      - type: object
        properties:
          data:
            type: object
            description: An old event may lack some of these.
            properties:
              code:
                type: string
              name:
                type: string
              time_zone:
                type: string
    BreakerTriggeredEvent:
      description: '`breaker.triggered`. Its subject: the class.'
      allOf:
      - $ref: '#/components/schemas/Event'
      - type: object
        properties:
          data:
            type: object
            description: An old event may lack some of these.
            properties:
              id:
                type: integer
              triggered_at:
                type: string
                format: date-time
              ends_at:
                type: string
                format: date-time
    BreakerRescindedEvent:
      description: '`breaker.rescinded`. Its subject: the class.'
      allOf:
      - $ref: '#/components/schemas/Event'
      - type: object
        properties:
          data:
            type: object
            description: An old event may lack some of these.
            properties:
              id:
                type: integer
              triggered_at:
                type: string
                format: date-time
              ends_at:
                type: string
                format: date-time
    ClassChangedEvent:
      description: '`class.changed`. Its subject: the class.'
      allOf:
      - $ref: '#/components/schemas/Event'
      - type: object
        properties:
          data:
            type: object
            description: An old event may lack some of these.
            properties:
              name:
                type: string
              dpm:
                type: string
              is:
                type: string
    RootChangedEvent:
      description: '`root.changed`. Its subject: the root.'
      allOf:
      - $ref: '#/components/schemas/Event'
      - type: object
        properties:
          data:
            type: object
            description: An old event may lack some of these.
            properties:
              is:
                type: string
    ClosureAddedEvent:
      description: '`closure.added`. Its subject: the day.'
      allOf:
      - $ref: '#/components/schemas/Event'
      - type: object
        properties:
          data:
            type: object
            description: An old event may lack some of these.
            properties:
              closed:
                type: boolean
              reason:
                type: string
    ClosureRemovedEvent:
      description: '`closure.removed`. Its subject: the day.'
      allOf:
      - $ref: '#/components/schemas/Event'
      - type: object
        properties:
          data:
            type: object
            description: An old event may lack some of these.
            properties:
              closed:
                type: boolean
    ReferenceChangedEvent:
      description: '`reference.changed`. Its subject: not one record: load everything
        again.'
      allOf:
      - $ref: '#/components/schemas/Event'
      - type: object
        properties:
          data:
            type: object
            description: An old event may lack some of these.
            properties:
              classes:
                type: integer
              roots:
                type: integer
              closures:
                type: integer
    DatabaseRestoredEvent:
      description: '`database.restored`. Its subject: not one record: load everything
        again.'
      allOf:
      - $ref: '#/components/schemas/Event'
      - type: object
        properties:
          data:
            type: object
            description: An old event may lack some of these.
            properties:
              made_at:
                type: string
                format: date-time
    WebhookMessage:
      type: object
      properties:
        type:
          type: string
          description: The event's kind, or `webhook.test`, whose data is empty.
        timestamp:
          type: string
          format: date-time
        data:
          anyOf:
          - $ref: '#/components/schemas/Event'
          - type: object
            maxProperties: 0
      required:
      - type
      - timestamp
      - data
  securitySchemes:
    token:
      type: http
      scheme: bearer
      description: From your account page, or `adduser --token`.
x-webhooks:
  event:
    post:
      operationId: webhook
      summary: What each webhook is sent for an event
      description: Signed by the Standard Webhooks convention.
      parameters:
      - in: header
        name: webhook-id
        required: true
        schema:
          type: string
        description: The same at every retry.
      - in: header
        name: webhook-timestamp
        required: true
        schema:
          type: string
        description: Of this attempt, in seconds since 1970.
      - in: header
        name: webhook-signature
        required: true
        schema:
          type: string
        description: '`v1,` and the HMAC-SHA256 of `ID.TIMESTAMP.BODY`. There may
          be two.'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/WebhookMessage'
      responses:
        2XX:
          description: Delivered.
        '410':
          description: Pauses the webhook.
        default:
          description: It is sent again later, and not before any `Retry-After`.
