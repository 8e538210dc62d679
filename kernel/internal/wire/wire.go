// Package wire reads and writes the signed messages of the Jupyter protocol.
package wire

import (
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"slices"
	"time"
)

// Version is the version of the protocol that is spoken.
const Version = "5.3"

const delimiter = "<IDS|MSG>"

// Request is a message from a client.
type Request struct {
	Route   [][]byte // where the reply goes
	Type    string
	Header  json.RawMessage
	Content json.RawMessage
}

// Codec signs and checks messages with the connection's key. An empty key turns signing off.
type Codec struct {
	key     []byte
	session string
}

// NewCodec returns the codec of one Go kernel process.
func NewCodec(key string) Codec { return Codec{[]byte(key), rand.Text()} }

func (c Codec) sign(parts [][]byte) []byte {
	if len(c.key) == 0 {
		return []byte{}
	}
	mac := hmac.New(sha256.New, c.key)
	for _, part := range parts {
		mac.Write(part)
	}
	return hex.AppendEncode(nil, mac.Sum(nil))
}

// Decode checks the frames of a request.
func (c Codec) Decode(frames [][]byte) (*Request, error) {
	// After the delimiter come the signature and the parts: header, parent's header, metadata and content.
	const partCount = 4
	at := slices.IndexFunc(frames, func(frame []byte) bool { return string(frame) == delimiter })
	if at < 0 || len(frames) < at+2+partCount {
		return nil, errors.New("the message lacks frames")
	}
	parts := frames[at+2:][:partCount]
	if len(c.key) > 0 && !hmac.Equal(frames[at+1], c.sign(parts)) {
		return nil, errors.New("the signature is wrong")
	}
	var header struct {
		Type string `json:"msg_type"`
	}
	if err := json.Unmarshal(parts[0], &header); err != nil {
		return nil, err
	}
	return &Request{Route: frames[:at], Type: header.Type, Header: parts[0], Content: parts[partCount-1]}, nil
}

// Encode returns the frames of a message that follows from parent.
func (c Codec) Encode(route [][]byte, parent *Request, kind string, content any) ([][]byte, error) {
	header, _ := json.Marshal(map[string]string{"msg_id": rand.Text(), "session": c.session, "username": "kernel",
		"date": time.Now().UTC().Format("2006-01-02T15:04:05.000000Z"), "msg_type": kind, "version": Version})
	body, err := json.Marshal(content)
	parts := [][]byte{header, parent.Header, []byte("{}"), body}
	return slices.Concat(route, [][]byte{[]byte(delimiter), c.sign(parts)}, parts), err
}
