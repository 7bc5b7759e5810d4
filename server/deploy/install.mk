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
	server/deploy/layoutd.service:$(UNITDIR)/layoutd.service \
	server/deploy/nginx.conf:$(DOCDIR)/nginx.conf \
	$(foreach file,$(wildcard *.md) $(shell find docs -type f -not -path 'docs/man/*'),$(file):$(DOCDIR)/$(file))

.PHONY: install uninstall deb
install: all
	@for pair in $(INSTALLED_PROGRAMS); do install -D -m 755 "$${pair%%:*}" "$(DESTDIR)$${pair#*:}" || exit; done
	@for pair in $(INSTALLED_FILES); do install -D -m 644 "$${pair%%:*}" "$(DESTDIR)$${pair#*:}" || exit; done
	@sed -i 's|@BINDIR@|$(BINDIR)|' "$(DESTDIR)$(UNITDIR)/layoutd.service"
	@echo "Installed under $(DESTDIR)$(PREFIX)"

uninstall:
	@for pair in $(INSTALLED_PROGRAMS) $(INSTALLED_FILES); do rm -f "$(DESTDIR)$${pair#*:}" || exit; done
	@[ ! -d "$(DESTDIR)$(DOCDIR)" ] || find "$(DESTDIR)$(DOCDIR)" -type d -empty -delete

# Alone, it first fetches what building needs. Beside other goals this make must do the building, or two would race.
deb: $(if $(filter-out deb,$(MAKECMDGOALS)),all)
	@.ci/setup build deb
	@rm -rf $(BUILD)/deb
	@$(MAKE) $(JOBS) install PREFIX=/usr UNITDIR=/lib/systemd/system DESTDIR=$(BUILD)/deb/debian/layoutd
	@server/deploy/debian/pack.sh $(BUILD)/deb '$(VERSION)' '$(MAINTAINER)'
