package table

const (
	FewestHeld         = fewestHeld
	TransactionMessage = transactionMessage
)
