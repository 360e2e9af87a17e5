(define (twice f x) (f (f x))) ; a comment
(twice twice)
