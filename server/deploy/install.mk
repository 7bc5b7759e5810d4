# make install, make uninstall (both take PREFIX and DESTDIR), and make deb.
PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
DATADIR ?= $(PREFIX)/share
UNITDIR ?= $(PREFIX)/lib/systemd/system
DOCDIR ?= $(DATADIR)/doc/layoutd
MAINTAINER ?= layoutd <root@localhost>

# SOURCE:DESTINATION, the one list for installing and uninstalling.
INSTALLED_PROGRAMS := $(BUILD)/layoutd:$(BINDIR)/layoutd $(BUILD)/layoutctl:$(BINDIR)/layoutctl
INSTALLED_FILES = \
	docs/man/layoutctl.1:$(DATADIR)/man/man1/layoutctl.1 \
	docs/man/layoutd.8:$(DATADIR)/man/man8/layoutd.8 \
	client/cli/completion/bash:$(DATADIR)/bash-completion/completions/layoutctl \
	client/cli/completion/bash:$(DATADIR)/bash-completion/completions/layoutd \
	client/cli/completion/zsh:$(DATADIR)/zsh/$(if $(filter /usr,$(PREFIX)),vendor-completions,site-functions)/_layoutctl \
	$(BUILD)/layoutd.service:$(UNITDIR)/layoutd.service \
	server/deploy/nginx.conf:$(DOCDIR)/nginx.conf \
	$(foreach file,$(wildcard *.md) $(shell find docs -type f -not -path 'docs/man/*'),$(file):$(DOCDIR)/$(file))

.PHONY: install uninstall deb
install: all
	@sed 's|@BINDIR@|$(BINDIR)|' server/deploy/layoutd.service >$(BUILD)/layoutd.service
	@for pair in $(INSTALLED_PROGRAMS); do install -D -m 755 "$${pair%%:*}" "$(DESTDIR)$${pair#*:}" || exit; done
	@for pair in $(INSTALLED_FILES); do install -D -m 644 "$${pair%%:*}" "$(DESTDIR)$${pair#*:}" || exit; done
	@echo "Installed under $(DESTDIR)$(PREFIX)"

uninstall:
	@for pair in $(INSTALLED_PROGRAMS) $(INSTALLED_FILES); do rm -f "$(DESTDIR)$${pair#*:}" || exit; done
	@[ ! -d "$(DESTDIR)$(DOCDIR)" ] || find "$(DESTDIR)$(DOCDIR)" -type d -empty -delete

deb:
	@.ci/setup build deb
	@rm -rf $(BUILD)/deb
	@$(MAKE) $(JOBS) install PREFIX=/usr UNITDIR=/lib/systemd/system DESTDIR=$(BUILD)/deb/debian/layoutd
	@server/deploy/debian/pack.sh $(BUILD)/deb '$(VERSION)' '$(MAINTAINER)'
