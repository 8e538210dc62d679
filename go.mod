module mincover

go 1.26.0

require (
	github.com/klauspost/compress v1.20.5
	github.com/ulikunitz/xz v0.5.17
	golang.org/x/text v0.44.0
	pgregory.net/rapid v1.3.0
)
