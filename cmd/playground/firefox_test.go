package main

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/chromedp/chromedp/kb"
	"github.com/coder/websocket"
	"github.com/coder/websocket/wsjson"
)

// firefoxSettings keep it from every other host, and have it scroll at once. Under remote control it turns off its updates and reports itself.
const firefoxSettings = `
user_pref("network.dns.disabled", true);
user_pref("network.trr.mode", 5);
user_pref("network.proxy.type", 0);
user_pref("network.captive-portal-service.enabled", false);
user_pref("network.connectivity-service.enabled", false);
user_pref("general.smoothScroll", false);
`

// A firefox is driven by WebDriver BiDi, since it does not speak chromedp's protocol.
type firefox struct {
	socket     *websocket.Conn
	lastID     int
	complaints map[string]func(string) // by window
}

type object = map[string]any

func startFirefox(path string) (browser, error) {
	profile := filepath.Join(scratch, "firefox")
	if err := errors.Join(os.Mkdir(profile, 0o777), os.WriteFile(filepath.Join(profile, "user.js"), []byte(firefoxSettings), 0o666)); err != nil {
		return nil, err
	}
	command := exec.Command(path, "--headless", "--no-remote", "--profile", profile, "--remote-debugging-port", "0")
	log, err := command.StderrPipe()
	if err := errors.Join(err, command.Start()); err != nil {
		return nil, err
	}
	undo = append(undo, func() {
		command.Process.Kill()
		command.Wait()
	})
	for lines := bufio.NewScanner(log); lines.Scan(); {
		if address, ok := strings.CutPrefix(lines.Text(), "WebDriver BiDi listening on "); ok {
			go io.Copy(io.Discard, log)
			return connectFirefox(address)
		}
	}
	return nil, errors.New("it ended before it could be driven")
}

func connectFirefox(address string) (browser, error) {
	socket, _, err := websocket.Dial(context.Background(), address+"/session", nil)
	if err != nil {
		return nil, err
	}
	socket.SetReadLimit(-1)
	f := &firefox{socket: socket, complaints: map[string]func(string){}}
	return f.open, errors.Join(
		f.call("session.new", object{"capabilities": object{}}, nil),
		f.call("session.subscribe", object{"events": []string{"log.entryAdded"}}, nil),
	)
}

// call sends a command, and reads up to its reply. The events on the way are entries of the console.
func (f *firefox) call(method string, params object, result any) error {
	ctx, cancel := context.WithTimeout(context.Background(), hangLimit)
	defer cancel()
	f.lastID++
	for err := wsjson.Write(ctx, f.socket, object{"id": f.lastID, "method": method, "params": params}); ; {
		reply := struct {
			Type, Message string
			Result        any
			Params        struct {
				Text   string
				Source struct{ Context string }
			}
		}{Result: result}
		if err := errors.Join(err, wsjson.Read(ctx, f.socket, &reply)); err != nil || reply.Type == "success" {
			return err
		}
		if reply.Type == "error" {
			return fmt.Errorf("%s: %s", method, reply.Message)
		}
		if complain := f.complaints[reply.Params.Source.Context]; complain != nil {
			complain("the console says: " + reply.Params.Text)
		}
	}
}

func (f *firefox) open(_ string, complain func(string)) (window, error) {
	var made struct{ Context string }
	err := f.call("browsingContext.create", object{"type": "tab"}, &made)
	f.complaints[made.Context] = complain
	return firefoxWindow{f, made.Context}, err
}

type firefoxWindow struct {
	*firefox
	id string
}

func (w firefoxWindow) navigate(url string) error {
	return w.call("browsingContext.navigate", object{"context": w.id, "url": url, "wait": "complete"}, nil)
}

func (w firefoxWindow) evaluate(script string) (json.RawMessage, error) {
	var reply struct {
		Result           struct{ Value string }
		ExceptionDetails struct{ Text string }
	}
	expression := "(async () => JSON.stringify(await (" + script + ")))()"
	err := w.call("script.evaluate", object{"target": object{"context": w.id}, "expression": expression, "awaitPromise": true}, &reply)
	if reply.ExceptionDetails.Text != "" {
		err = errors.New(reply.ExceptionDetails.Text)
	}
	return json.RawMessage(reply.Result.Value), err
}

func (w firefoxWindow) resize(width, height int) error {
	return w.call("browsingContext.setViewport", object{"context": w.id, "viewport": object{"width": width, "height": height}}, nil)
}

func (w firefoxWindow) raise() error {
	return w.call("browsingContext.activate", object{"context": w.id}, nil)
}

func (w firefoxWindow) perform(source object, actions ...object) error {
	source["actions"] = actions
	return w.call("input.performActions", object{"context": w.id, "actions": []object{source}}, nil)
}

// webDriverKeys turns the names of keys into those of the WebDriver standard.
var webDriverKeys = strings.NewReplacer(
	kb.Backspace, "\ue003", kb.Enter, "\ue006", "\n", "\ue006", shift, "\ue008", control, "\ue009", kb.Escape, "\ue00c",
	kb.End, "\ue010", kb.Home, "\ue011", kb.ArrowLeft, "\ue012", kb.ArrowUp, "\ue013", kb.ArrowRight, "\ue014", kb.ArrowDown, "\ue015",
)

func (w firefoxWindow) press(held, keys string) error {
	var actions []object
	add := func(kind, keys string) {
		for _, key := range webDriverKeys.Replace(keys) {
			actions = append(actions, object{"type": kind, "value": string(key)})
		}
	}
	add("keyDown", held)
	for _, key := range keys {
		add("keyDown", string(key))
		add("keyUp", string(key))
	}
	add("keyUp", held)
	return w.perform(object{"type": "key", "id": "keyboard"}, actions...)
}

func (w firefoxWindow) click(at point) error {
	return w.perform(object{"type": "pointer", "id": "mouse"},
		object{"type": "pointerMove", "x": at.X, "y": at.Y}, object{"type": "pointerDown", "button": 0}, object{"type": "pointerUp", "button": 0})
}

func (w firefoxWindow) wheel(at point, down float64) error {
	return w.perform(object{"type": "wheel", "id": "wheel"}, object{"type": "scroll", "x": int(at.X), "y": int(at.Y), "deltaX": 0, "deltaY": int(down)})
}

func (w firefoxWindow) touch(...point) error { return errors.ErrUnsupported }

func (w firefoxWindow) close() {
	w.call("browsingContext.close", object{"context": w.id}, nil)
	delete(w.complaints, w.id)
}
